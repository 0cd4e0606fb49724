/* The threads of this process, as Linux lists them. */
#include <dirent.h>
#include <unistd.h>

static inline int listed_threads(void) {
  int count = 0;
  DIR *tasks = opendir("/proc/self/task");
  for (struct dirent *task; (task = readdir(tasks));) count += task->d_name[0] != '.';
  closedir(tasks);
  return count;
}

/* A thread that has been joined stays listed for a moment. */
static inline int has_threads(int expected) {
  for (int tries = 0; tries < 2000 && listed_threads() != expected; tries++) usleep(1000);
  return listed_threads() == expected;
}
