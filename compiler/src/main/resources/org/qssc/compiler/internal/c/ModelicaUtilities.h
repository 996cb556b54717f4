/* What section 12.9.6 of the Modelica specification lets external functions call. */
#ifndef MODELICA_UTILITIES_H
#define MODELICA_UTILITIES_H
#include <stdarg.h>
#include <stddef.h>

#define MODELICA_NORETURN
#define MODELICA_NORETURNATTR __attribute__((noreturn))

void ModelicaMessage(const char *text);
void ModelicaFormatMessage(const char *format, ...);
void ModelicaVFormatMessage(const char *format, va_list values);
void ModelicaWarning(const char *text);
void ModelicaFormatWarning(const char *format, ...);
void ModelicaVFormatWarning(const char *format, va_list values);
void ModelicaError(const char *text) MODELICA_NORETURNATTR;
void ModelicaFormatError(const char *format, ...) MODELICA_NORETURNATTR;
void ModelicaVFormatError(const char *format, va_list values) MODELICA_NORETURNATTR;
char *ModelicaAllocateString(size_t length);
char *ModelicaAllocateStringWithErrorReturn(size_t length);
char *ModelicaDuplicateString(const char *text);
char *ModelicaDuplicateStringWithErrorReturn(const char *text);
#endif
