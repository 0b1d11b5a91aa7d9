/* Stands in for macOS's copyfile(3) on Linux. It says that every file has attributes and an access
 * list, and logs to standard error what it is asked to copy. The values are those of copyfile.h. */
#include <stdint.h>
#include <stdio.h>
#include <unistd.h>

enum { ACL = 1 << 0, XATTR = 1 << 2, CHECK = 1 << 16, NOFOLLOW = 1 << 18 | 1 << 19 };

int copyfile(const char *from, const char *to, void *state, uint32_t flags) {
    if (state || access(from, F_OK) || access(to, F_OK)) return -1;
    if (flags & CHECK) return flags & (ACL | XATTR);
    const char *what = flags == (ACL | NOFOLLOW) ? "acl" : flags == (XATTR | NOFOLLOW) ? "xattr" : "?";
    fprintf(stderr, "%s %s\n", what, to);
    return 0;
}
