#include "testing.h"
#include "wave/output.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>

static bool links_fail;

/* Stands in for the C library's, so that a test can be on a file system without links. */
int linkat(int fromfd, const char *from, int tofd, const char *to, int flags)
{
    errno = EPERM;
    return links_fail ? -1 : (int)syscall(SYS_linkat, fromfd, from, tofd, to, flags);
}

static int enter_folder(void **folder)
{
    *folder = g_dir_make_tmp(NULL, NULL);
    return g_chdir(*folder) + !g_file_set_contents("old", "before", -1, NULL);
}

/* Fails if a test has left any other file. */
static int leave_folder(void **folder)
{
    int status = g_remove("old") + g_chdir("/") + g_rmdir(*folder);
    g_free(*folder);
    return status;
}

static wave_output_t *write_to(const char *path, size_t repeats)
{
    wave_output_t *output = wave_output_open(path, NULL);
    assert_non_null(output);
    for (size_t i = 0; i < repeats; i++)
        fputs("after", wave_output_stream(output));
    return output;
}

static void replace(const char *path)
{
    g_autoptr(wave_output_t) output = write_to(path, 1);
    assert_true(wave_output_commit(output, NULL));
}

static void assert_holds(const char *path, const char *expected)
{
    g_autofree char *text = NULL;
    assert_true(g_file_get_contents(path, &text, NULL, NULL));
    assert_string_equal(text, expected);
}

static mode_t mode_of(const char *path)
{
    struct stat status = {0};
    stat(path, &status);
    return status.st_mode & ALLPERMS;
}

TEST(a_commit_replaces_the_file_and_keeps_its_permissions)
{
    umask(027);
    for (int fails = 0; fails <= 1; fails++) {
        links_fail = fails;
        assert_true(g_file_set_contents("old", "before", -1, NULL));
        chmod("old", 0604);
        replace("old");
        replace("new");
        assert_holds("old", "after");
        assert_holds("new", "after");
        assert_int_equal(mode_of("old"), 0604);
        assert_int_equal(mode_of("new"), 0640);
        g_remove("new");
    }
    links_fail = false;
}

TEST(nothing_changes_without_a_commit)
{
    wave_output_free(write_to("old", 100000));
    wave_output_free(write_to("new", 100000));
    assert_holds("old", "before");
}

TEST(nothing_changes_when_the_process_is_killed)
{
    static const int signals[] = {SIGINT, SIGKILL};
    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        pid_t child = fork();
        if (child == 0) {
            signal(SIGINT, SIG_DFL);
            write_to("old", 100000);
            _exit(raise(signals[i]));
        }
        int status = 0;
        waitpid(child, &status, 0);
        assert_true(WIFSIGNALED(status));
        assert_holds("old", "before");
    }
}

TEST(nothing_changes_when_a_write_fails)
{
    struct rlimit before;
    getrlimit(RLIMIT_FSIZE, &before);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){100000, before.rlim_max});
    g_autoptr(wave_output_t) output = write_to("old", 100000);
    setrlimit(RLIMIT_FSIZE, &before); /* room again, but a part is already lost */
    g_autoptr(GError) error = NULL;
    assert_false(wave_output_commit(output, &error));
    assert_string_equal(error->message, "cannot write old: File too large");
    assert_holds("old", "before");
}

TEST(a_link_is_written_through)
{
    assert_int_equal(symlink("old", "link") + symlink("new", "dangling"), 0);
    replace("link");
    replace("dangling");
    assert_holds("old", "after");
    assert_holds("new", "after");
    assert_true(g_file_test("link", G_FILE_TEST_IS_SYMLINK));
    assert_int_equal(g_remove("link") + g_remove("dangling") + g_remove("new"), 0);
}

TEST(a_pipe_stays_a_pipe)
{
    assert_int_equal(mkfifo("pipe", 0600), 0);
    int reader = open("pipe", O_RDONLY | O_NONBLOCK);
    replace("pipe");
    char text[8] = "";
    assert_int_equal(read(reader, text, sizeof text - 1), 5);
    assert_string_equal(text, "after");
    assert_int_equal(close(reader) + g_remove("pipe"), 0);
}

TEST(a_wrong_place_is_refused_at_once)
{
    g_autoptr(GError) error = NULL;
    assert_null(wave_output_open("missing/file", &error));
    assert_string_equal(error->message, "cannot write missing/file: No such file or directory");
    assert_null(wave_output_open(".", NULL));
    assert_null(wave_output_open("", NULL));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(a_commit_replaces_the_file_and_keeps_its_permissions,
                                        enter_folder, leave_folder),
        cmocka_unit_test_setup_teardown(nothing_changes_without_a_commit, enter_folder,
                                        leave_folder),
        cmocka_unit_test_setup_teardown(nothing_changes_when_the_process_is_killed, enter_folder,
                                        leave_folder),
        cmocka_unit_test_setup_teardown(nothing_changes_when_a_write_fails, enter_folder,
                                        leave_folder),
        cmocka_unit_test_setup_teardown(a_link_is_written_through, enter_folder, leave_folder),
        cmocka_unit_test_setup_teardown(a_pipe_stays_a_pipe, enter_folder, leave_folder),
        cmocka_unit_test_setup_teardown(a_wrong_place_is_refused_at_once, enter_folder,
                                        leave_folder),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
