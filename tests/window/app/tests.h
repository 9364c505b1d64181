/* The groups of tests that drive the whole window. They share one program, which links slowly. */
#pragma once

#include "hvdl/widget/canvas.h"
#include "tests/window/harness-app.h"

void add_main_job_tests(void);
void add_file_tests(void);
void add_running_tests(void);
void add_deadlock_tests(void);
void add_navigation_tests(void);
void add_chrome_tests(void);
void add_tutorial_tests(void);
void add_folding_tests(void);
void add_frame_tests(void);
void add_drawing_tests(void);
void add_language_tests(void);
void add_monkey_tests(void);

/* Opens a bundled example in a new window. */
HsWindow *start_example(const char *name);

/* Clicks a button of the dialog that is up, and waits for `window` to have the keyboard again. */
void answer_dialog(HsWindow *window, const char *button);

/* The content of a scratch file, or "" if there is none. It is valid until the next call. */
const char *read_scratch(const char *name);

gboolean has_child_process(void);

guint caret_line(HsPage *page);

HsCanvas *canvas_of(HsPage *page);
/* NULL if the picture has no such service. */
const HsSceneElement *find_service(HsPage *page, const char *name);
/* Where its name is on the canvas. */
HsPoint service_point(HsPage *page, const char *name);
void click_service(HsPage *page, const char *name);
