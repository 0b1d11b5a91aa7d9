/* Preloaded, it makes a spawn's dup2 onto the same number do nothing, as on macOS. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <spawn.h>

int posix_spawn_file_actions_adddup2(posix_spawn_file_actions_t *actions, int from, int to) {
    int (*real)(posix_spawn_file_actions_t *, int, int) =
        dlsym(RTLD_NEXT, "posix_spawn_file_actions_adddup2");
    return from == to ? 0 : real(actions, from, to);
}
