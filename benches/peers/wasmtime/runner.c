// Runs WebAssembly on Wasmtime's C library, which Wasmtime's wheel holds without its headers.
//
//     runner compile PROGRAM.wasm PROGRAM.cwasm
//     runner run PROGRAM.cwasm [ARG...]

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct { size_t size; char *data; } Bytes;
typedef struct { uint64_t store; void *private; } Function;

// Each pointer to void stands for an opaque type. A function that can fail gives an error or null.
void *wasm_engine_new(void);
void *wasmtime_module_new(void *engine, const char *wasm, size_t size, void **module);
void *wasmtime_module_serialize(void *module, Bytes *code);
void *wasmtime_module_deserialize_file(void *engine, const char *path, void **module);
void *wasmtime_store_new(void *engine, void *data, void (*finalizer)(void *));
void *wasmtime_store_context(void *store);
void *wasi_config_new(void);
bool wasi_config_set_argv(void *config, size_t argc, char **argv);
void wasi_config_inherit_stdout(void *config);
void wasi_config_inherit_stderr(void *config);
void *wasmtime_context_set_wasi(void *context, void *config);
void *wasmtime_linker_new(void *engine);
void *wasmtime_linker_define_wasi(void *linker);
void *wasmtime_linker_module(void *linker, void *context, const char *name, size_t size, void *module);
void *wasmtime_linker_get_default(void *linker, void *context, const char *name, size_t size, Function *start);
void *wasmtime_func_call(void *context, Function *function, void *args, size_t arg_count, void *results,
                         size_t result_count, void **trap);
bool wasmtime_error_exit_status(void *error, int *status);
void wasmtime_error_message(void *error, Bytes *message);

static void require(bool holds, const char *problem) {
    if (!holds) {
        fprintf(stderr, "%s\n", problem);
        exit(1);
    }
}

// A program's call of `exit` arrives as an error too.
static void check(void *error) {
    int status;
    Bytes message;
    if (!error) return;
    if (wasmtime_error_exit_status(error, &status)) exit(status);
    wasmtime_error_message(error, &message);
    fprintf(stderr, "%.*s\n", (int)message.size, message.data);
    exit(1);
}

static Bytes read_file(const char *path) {
    FILE *file = fopen(path, "rb");
    require(file && fseek(file, 0, SEEK_END) == 0, "cannot open the input");
    size_t size = ftell(file);
    char *data = malloc(size);
    rewind(file);
    require(data && fread(data, 1, size, file) == size, "cannot read the input");
    fclose(file);
    return (Bytes){size, data};
}

static void compile(void *engine, const char *input, const char *output) {
    void *module;
    Bytes wasm = read_file(input), code;
    check(wasmtime_module_new(engine, wasm.data, wasm.size, &module));
    check(wasmtime_module_serialize(module, &code));
    FILE *file = fopen(output, "wb");
    require(file && fwrite(code.data, 1, code.size, file) == code.size && fclose(file) == 0,
            "cannot write the output");
}

static void run(void *engine, int argc, char **argv) {
    void *context = wasmtime_store_context(wasmtime_store_new(engine, NULL, NULL));
    void *config = wasi_config_new(), *linker = wasmtime_linker_new(engine), *module, *trap = NULL;
    Function start;
    require(wasi_config_set_argv(config, argc, argv), "an argument is not UTF-8");
    wasi_config_inherit_stdout(config);
    wasi_config_inherit_stderr(config);
    check(wasmtime_context_set_wasi(context, config));
    check(wasmtime_module_deserialize_file(engine, argv[0], &module));
    check(wasmtime_linker_define_wasi(linker));
    check(wasmtime_linker_module(linker, context, "", 0, module));
    check(wasmtime_linker_get_default(linker, context, "", 0, &start));
    check(wasmtime_func_call(context, &start, NULL, 0, NULL, 0, &trap));
    require(!trap, "the program trapped");
}

int main(int argc, char **argv) {
    if (argc == 4 && strcmp(argv[1], "compile") == 0) {
        compile(wasm_engine_new(), argv[2], argv[3]);
    } else {
        require(argc >= 3 && strcmp(argv[1], "run") == 0, "expected `compile` or `run`, and files");
        run(wasm_engine_new(), argc - 2, argv + 2);
    }
}
