// Runs a command, then ends standard error with its peak resident size in bytes.
//
// Linux starts a child's peak at its parent's size, so the runner, which is
// larger than most of the programs, cannot take this figure itself.
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __APPLE__
#define RSS_UNIT 1L
#else
#define RSS_UNIT 1024L
#endif

static volatile pid_t child;

static void stop_child(int number) {
    (void)number;
    kill(child, SIGKILL);
}

int main(int argc, char **argv) {
    if (argc < 2 || (child = fork()) < 0) return 127;
    if (child == 0) {
        execvp(argv[1], argv + 1);
        perror(argv[1]);
        _exit(127);
    }
    signal(SIGTERM, stop_child);
    int status;
    struct rusage usage;
    while (wait4(child, &status, 0, &usage) < 0) {
        if (errno != EINTR) return 127;
    }
    if (WIFSIGNALED(status)) return 128 + WTERMSIG(status);
    if (WEXITSTATUS(status) == 0) fprintf(stderr, "peak_bytes=%ld\n", usage.ru_maxrss * RSS_UNIT);
    return WEXITSTATUS(status);
}
