/* The whole application on the harness's display, in the test's own process. */
#pragma once

#include "app/window/window.h"
#include "tests/window/harness.h"

/* Use in place of hs_test_display_init(). */
void hs_test_app_init(int *argc, char ***argv);

/* A window that has the keyboard, with the settings as they are. */
HsWindow *hs_test_app_start(void);
/* Writes a scratch file (unless `text` is NULL), opens it, and waits for its diagram. */
HsPage *hs_test_app_open(HsWindow *window, const char *name, const char *text);
/* Ends the window, whatever is unsaved, and puts every setting back to its default. */
void hs_test_app_end(HsWindow *window);

/* Waits until the page's analysis and diagram are of its present text. The result is borrowed. */
HsResult *hs_test_app_wait(HsPage *page);
/* Puts the caret just after the first `needle` in the text, and gives the editor the keyboard. */
void hs_test_app_go_after(HsPage *page, const char *needle);

/* Each result is valid until the next call. */
const char *hs_test_app_text(HsPage *page);
const char *hs_test_app_output(HsWindow *window);

/* Waits until a label or tooltip with these words is on show, in any window. */
#define HS_WAIT_FOR_TEXT(words) HS_WAIT_UNTIL(hs_test_find_text(NULL, words))
#define HS_WAIT_FOR_OUTPUT(window, words) HS_WAIT_UNTIL(strstr(hs_test_app_output(window), words))

/* Waits for the file chooser, and answers it with the path of a scratch file. Then it waits for
 * `window`, unless that is NULL, to have the keyboard again. */
void hs_test_app_choose(HsWindow *window, const char *name);
/* Answers it with a file that exists, and agrees to replace that. */
void hs_test_app_choose_existing(const char *name);

/* Screenshots NAME and NAME-dark, if HS_SCREENSHOTS is set. */
void hs_test_app_portray(gpointer widget, const char *name);
