/* Preloaded into a tool, this sends it SIGTERM as it names its file number $NAMED, or as it first
   renames one. */
#define _GNU_SOURCE
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

int linkat(int from_folder, const char *from, int to_folder, const char *to, int flags) {
    static int named;
    int outcome = syscall(SYS_linkat, from_folder, from, to_folder, to, flags);
    if (getenv("NAMED") && ++named == atoi(getenv("NAMED"))) kill(getpid(), SIGTERM);
    return outcome;
}

int rename(const char *from, const char *to) {
    int outcome = renameat(AT_FDCWD, from, AT_FDCWD, to);
    kill(getpid(), SIGTERM);
    return outcome;
}
