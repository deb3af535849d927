/* Parses XML catalogues with Expat, in pieces as from a network: namespaces, entities, a DTD and UTF-8. */
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "expat.h"

enum { ITEMS = 200, PIECE = 1500, PARSES_PER_SCALE = 4 };

static char document[ITEMS * 512];
static unsigned long elements, attributes, text_bytes;
static uint32_t hash;

static int write_document(void) {
    static const char *const notes[] = {
        "The water falls over the weir &amp; into a pool, where trout wait for flies.",
        "Built by &owner; in <em>1887</em>, and <em>twice</em> repaired since &#x2014; see the survey.",
        "<![CDATA[if (level < crest && flow > 0) open(gate);]]>",
        "Das Wehr an der M\xc3\xbchle, \xe5\xa0\xb0, is closed<!-- until spring --> to boats.<?page break?>",
    };
    char *end = document;
    end += sprintf(end, "<?xml version='1.0' encoding='UTF-8'?>\n"
                        "<!DOCTYPE sites [<!ENTITY owner 'the River Board'> <!ATTLIST site open (yes|no) 'yes'>]>\n"
                        "<sites xmlns='urn:example:sites' xmlns:geo='urn:example:geography'>\n");
    uint32_t seed = 1;
    for (int i = 0; i < ITEMS; i++) {
        seed = seed * 1664525u + 1013904223u;
        int random = (int)(seed >> 16);
        end += sprintf(end,
                       "  <site id=\"s%d\"%s>\n    <name xml:lang=\"en\">Weir &quot;%x&quot;</name>\n"
                       "    <geo:point geo:north=\"51.%d\" geo:east=\"-1.%d\"/>\n    <note>%s</note>\n  </site>\n",
                       i, random % 5 ? "" : " open='no'", random, random % 997, random % 499, notes[seed >> 30]);
    }
    return (int)(end - document) + sprintf(end, "</sites>\n");
}

static void on_element(void *context, const char *name, const char **pairs) {
    elements++;
    hash = hash * 31 + (uint32_t)strlen(name);
    for (; *pairs; pairs += 2, attributes++)
        hash = hash * 31 + (uint32_t)strlen(pairs[0]) + (unsigned char)pairs[1][0];
}

static void on_text(void *context, const char *text, int length) {
    text_bytes += (unsigned long)length;
    hash = hash * 31 + (unsigned char)text[length - 1];
}

static void parse(int length) {
    XML_Parser parser = XML_ParserCreateNS(NULL, '|');
    XML_SetHashSalt(parser, 1); /* Or Expat takes one from the clock. */
    XML_SetStartElementHandler(parser, on_element);
    XML_SetCharacterDataHandler(parser, on_text);
    for (int at = 0; at < length; at += PIECE) {
        int is_last = length - at <= PIECE;
        if (XML_Parse(parser, document + at, is_last ? length - at : PIECE, is_last) != XML_STATUS_OK) {
            printf("line %lu: %s\n", XML_GetCurrentLineNumber(parser), XML_ErrorString(XML_GetErrorCode(parser)));
            break;
        }
    }
    XML_ParserFree(parser);
}

int main(int argc, char **argv) {
    int length = write_document(), parses = PARSES_PER_SCALE * (argc > 1 ? atoi(argv[1]) : 100);
    for (int i = 0; i < parses; i++)
        parse(length);
    printf("%lu elements, %lu attributes, %lu bytes of text, hash %08x\n", elements, attributes, text_bytes,
           (unsigned)hash);
    memcpy(strstr(document, "</note>"), "</nose>", 7);
    parse(length);
    return 0;
}
