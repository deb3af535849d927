/* Seals and opens messages with LibTomCrypt's AES-GCM and ChaCha20-Poly1305, and hashes them three ways. */
#include "sample.h"
#include "tomcrypt.h"

enum { LENGTH = 16384, KEY = 32, NONCE = 12, TAG = 16 };

static unsigned char key[KEY], nonce[NONCE];

static void must(int status) {
    if (status != CRYPT_OK)
        exit(1);
}

/* Both write the tag of the sealed text, whichever way they go. */
typedef void Cipher(unsigned char *plain, unsigned char *sealed, unsigned char *tag, int opens);

static void aes_gcm(unsigned char *plain, unsigned char *sealed, unsigned char *tag, int opens) {
    unsigned long tag_length = TAG;
    must(gcm_memory(find_cipher("aes"), key, KEY, nonce, NONCE, NULL, 0, plain, LENGTH, sealed, tag, &tag_length,
                    opens ? GCM_DECRYPT : GCM_ENCRYPT));
}

static void chacha_poly(unsigned char *plain, unsigned char *sealed, unsigned char *tag, int opens) {
    unsigned long tag_length = TAG;
    must(chacha20poly1305_memory(key, KEY, nonce, NONCE, NULL, 0, opens ? sealed : plain, LENGTH,
                                 opens ? plain : sealed, tag, &tag_length,
                                 opens ? CHCHA20POLY1305_DECRYPT : CHCHA20POLY1305_ENCRYPT));
}

static void round_trip(Cipher *cipher, unsigned char *message, unsigned char *sealed, unsigned char *tag) {
    static unsigned char opened[LENGTH], opened_tag[TAG];
    cipher(message, sealed, tag, 0);
    cipher(opened, sealed, opened_tag, 1);
    if (memcmp(message, opened, LENGTH) != 0 || memcmp(tag, opened_tag, TAG) != 0)
        exit(1);
}

/* The next key is the old one's HMAC of the sealed text, so the last key depends on all the work. */
static void renew_key(const char *hash, const unsigned char *sealed) {
    unsigned long key_length = KEY;
    must(hmac_memory(find_hash(hash), key, KEY, sealed, LENGTH, key, &key_length));
}

static void print(const char *name, const unsigned char *bytes, int length) {
    printf("%s: ", name);
    for (int i = 0; i < length; i++)
        printf("%02x", bytes[i]);
    printf("\n");
}

int main(int argc, char **argv) {
    static unsigned char sealed[LENGTH], gcm_tag[TAG], poly_tag[TAG];
    int rounds = argc > 1 ? atoi(argv[1]) : 100;
    unsigned char *message = make_sample(LENGTH);
    register_cipher(&aes_desc);
    register_hash(&sha256_desc);
    register_hash(&sha3_256_desc);
    register_hash(&blake2b_256_desc);
    for (int i = 0; i < rounds; i++) {
        STORE32H(i, nonce);
        round_trip(aes_gcm, message, sealed, gcm_tag);
        renew_key("sha256", sealed);
        round_trip(chacha_poly, message, sealed, poly_tag);
        renew_key("sha3-256", sealed);
        renew_key("blake2b-256", sealed);
    }
    print("AES-GCM tag", gcm_tag, TAG);
    print("ChaCha20-Poly1305 tag", poly_tag, TAG);
    print("key", key, KEY);
    return 0;
}
