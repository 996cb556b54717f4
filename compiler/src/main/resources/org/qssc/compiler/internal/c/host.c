/* Linked into every model's library: the utility functions, and the native methods of Bridge.
   It needs no jni.h, so a Java without a JDK's headers will do. */
#include <dlfcn.h>
#include <setjmp.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ModelicaUtilities.h"

#define BRIDGE(name) Java_org_qssc_internal_foreign_Bridge_##name
#define AT(address) ((char *)(intptr_t)(address))

/* As in Bridge, and in the JNI's table of functions. */
enum { MESSAGE_BYTES = 4096, GET_DIRECT_BUFFER_ADDRESS = 230 };

typedef struct Text { struct Text *next; char chars[]; } Text;
typedef int Entry(int function, void **arguments, char *message);

void qssc_dispatch(int function, void **arguments);

/* Each path has its own copy of the library, so threads share none of these. */
static jmp_buf failure;
static char *messages;
static Text *texts;

static void free_texts(void) {
  while (texts) {
    Text *next = texts->next;
    free(texts);
    texts = next;
  }
}

int qssc_entry(int function, void **arguments, char *message) {
  free_texts();
  messages = message;
  if (setjmp(failure)) return 1;
  qssc_dispatch(function, arguments);
  return 0;
}

__attribute__((destructor)) static void unload(void) {
  free_texts();
  fflush(stdout);
}

void ModelicaVFormatMessage(const char *format, va_list values) {
  size_t used = strlen(messages);
  vsnprintf(messages + used, MESSAGE_BYTES - used, format, values);
}

void ModelicaVFormatWarning(const char *format, va_list values) { ModelicaVFormatMessage(format, values); }

void ModelicaVFormatError(const char *format, va_list values) {
  vsnprintf(messages, MESSAGE_BYTES, format, values);
  longjmp(failure, 1);
}

#define VARIADIC(kind) \
  void ModelicaFormat##kind(const char *format, ...) { \
    va_list values; \
    va_start(values, format); \
    ModelicaVFormat##kind(format, values); \
    va_end(values); \
  } \
  void Modelica##kind(const char *text) { ModelicaFormat##kind("%s", text); }

VARIADIC(Message)
VARIADIC(Warning)
VARIADIC(Error)

char *ModelicaAllocateStringWithErrorReturn(size_t length) {
  Text *text = calloc(1, sizeof(Text) + length + 1);
  if (!text) return NULL;
  text->next = texts;
  texts = text;
  return text->chars;
}

char *ModelicaAllocateString(size_t length) {
  char *chars = ModelicaAllocateStringWithErrorReturn(length);
  if (!chars) ModelicaError("out of memory for a String");
  return chars;
}

char *ModelicaDuplicateStringWithErrorReturn(const char *text) {
  char *chars = ModelicaAllocateStringWithErrorReturn(strlen(text));
  return chars ? strcpy(chars, text) : NULL;
}

char *ModelicaDuplicateString(const char *text) { return strcpy(ModelicaAllocateString(strlen(text)), text); }

int64_t BRIDGE(address)(void ***env, void *type, void *buffer) {
  return (intptr_t)((void *(*)(void *, void *))(*env)[GET_DIRECT_BUFFER_ADDRESS])(env, buffer);
}

int64_t BRIDGE(open)(void *env, void *type, int64_t path) {
  void *library = dlopen(AT(path), RTLD_NOW | RTLD_LOCAL);
  if (!library) snprintf(AT(path), MESSAGE_BYTES, "%s", dlerror());
  return (intptr_t)library;
}

int64_t BRIDGE(entry)(void *env, void *type, int64_t library) { return (intptr_t)dlsym(AT(library), "qssc_entry"); }

int32_t BRIDGE(call)(void *env, void *type, int64_t entry, int32_t function, int64_t arguments, int64_t message) {
  return ((Entry *)(intptr_t)entry)(function, (void **)AT(arguments), AT(message));
}

void BRIDGE(close)(void *env, void *type, int64_t library) { dlclose(AT(library)); }

int32_t BRIDGE(copy)(void *env, void *type, int64_t text, int64_t to, int32_t room) {
  size_t length = text ? strlen(AT(text)) : 0;
  if (length && length <= (size_t)room) memcpy(AT(to), AT(text), length);
  return length > INT32_MAX ? INT32_MAX : (int32_t)length;
}
