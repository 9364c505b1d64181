/* In these texts `@` stands for the caret. */
#include "compiler-core/base/fold.h"
#include "compiler-core/languages/honeysuckle/assist/assist.h"
#include "tests/support/support.h"

#include <string.h>

#define SHAPES                                                                                     \
  "collection Shapes\n"                                                                            \
  "  // The side of a square,\n"                                                                   \
  "  // in metres.\n"                                                                              \
  "  class Side is a Natural\n"                                                                    \
  "  Natural value area of Side edge is (edge × edge)\n"

/* A client of Order, whose sequence ends with `lines`. */
#define CUSTOMER(lines)                                                                            \
  "collection Main\n"                                                                              \
  "  imports\n"                                                                                    \
  "    class Side from Shapes\n"                                                                   \
  "  service Order is\n"                                                                           \
  "    sequence\n"                                                                                 \
  "      receive a Natural\n"                                                                      \
  "      send signal\n"                                                                            \
  "  process customer is\n"                                                                        \
  "    {\n"                                                                                        \
  "      received Side width\n"                                                                    \
  "      interface\n"                                                                              \
  "        client of Order\n"                                                                      \
  "      named Natural wanted\n"                                                                   \
  "      sequence\n"                                                                               \
  "        create wanted : width\n" lines "\n"                                                     \
  "    }\n"

static HsAnalysis *analyse_at(const char *name, const char *marked, guint32 *offset) {
  hs_test_write("Shapes.hpl", SHAPES, -1);
  g_autoptr(GString) text = g_string_new(marked);
  *offset = strchr(marked, '@') - marked;
  g_string_erase(text, *offset, 1);
  return hs_test_analyse(hs_test_path(name), text->str);
}

static GPtrArray *complete(const char *name, const char *marked) {
  guint32 offset;
  g_autoptr(HsAnalysis) analysis = analyse_at(name, marked, &offset);
  return hs_assist_complete(analysis, offset);
}

static void assert_offers(const char *name, const char *marked, const char *expected) {
  g_autoptr(GPtrArray) found = complete(name, marked);
  g_autoptr(GString) labels = g_string_new(NULL);
  for (guint i = 0; i < found->len; i++)
    g_string_append_printf(labels, "%s%s", i > 0 ? "|" : "",
                           ((HsCompletion *)found->pdata[i])->label);
  g_assert_cmpstr(labels->str, ==, expected);
}

static void test_completes_names_and_keywords(void) {
  assert_offers("Main.hpl", CUSTOMER("        send (1 + wa@"), "wanted|wait|Watchman");
  assert_offers("Main.hpl", CUSTOMER("        send 1 to @"), "Order");
  assert_offers("Main.hpl", CUSTOMER("        paral@"), "parallel");
  assert_offers("Main.hpl", CUSTOMER("        // wa@"), "");
  assert_offers("Main.hpl", CUSTOMER("        send \"wa@"), "");
  assert_offers("f.hdl", "network\n  Sale > Till\n  Refund > Til@\n", "Till");
}

static void test_completes_the_next_turn(void) {
  assert_offers("Main.hpl", CUSTOMER("        sen@"), "send … to Order|send");
  g_autoptr(GPtrArray) found = complete("Main.hpl", CUSTOMER("        send 1 to Order\n        @"));
  g_assert_cmpstr(((HsCompletion *)found->pdata[0])->text, ==, "receive signal from Order");
}

static void test_completes_imports(void) {
  assert_offers("Main.hpl", "collection Main\n  imports\n    from Shapes\n      @\n",
                "class Side|value area");
  assert_offers("Main.hpl", "collection Main\n  imports\n    Cons@\n",
                "service Console from Environment");
  assert_offers("Main.hpl", "collection Main\n  imports\n    from Sh@\n", "Shapes");
}

static void assert_imports(const char *marked, const char *expected) {
  guint32 offset;
  g_autoptr(HsAnalysis) analysis = analyse_at("Main.hpl", marked, &offset);
  g_autoptr(GPtrArray) found = hs_assist_complete(analysis, offset);
  const HsCompletion *first = found->pdata[0];
  const HsEdit edits[] = {{first->start, offset, first->text},
                          {first->import_at, first->import_at, first->import}};
  const HsSource *source = analysis->entry->source;
  g_autofree char *text = hs_edits_apply(source->text, source->length, edits, 2);
  g_assert_cmpstr(text, ==, expected);
  g_autoptr(HsAnalysis) after = hs_test_analyse(source->path, text);
  hs_test_assert_diagnosed(&after->diagnostics, after->diagnostics.errors == 0, "no error");
}

static void test_completion_adds_the_import(void) {
  assert_imports("collection Main\n\n  Natural value n is are@ of ( 2 )\n",
                 "collection Main\n\n  imports\n    value area from Shapes\n\n"
                 "  Natural value n is area of ( 2 )\n");
  assert_imports("collection Main\n\timports\n\t\tclass Side from Shapes\n"
                 "\tSide value n is are@ of ( 2 )\n",
                 "collection Main\n\timports\n\t\tvalue area from Shapes\n"
                 "\t\tclass Side from Shapes\n\tSide value n is area of ( 2 )\n");
}

static void assert_hover(const char *marked, const char *code, const char *comment) {
  guint32 offset;
  g_autoptr(HsAnalysis) analysis = analyse_at("Main.hpl", marked, &offset);
  g_autoptr(HsHover) hover = hs_assist_hover(analysis->entry, offset);
  g_assert_cmpstr(hover ? hover->code : NULL, ==, code);
  g_assert_cmpstr(hover ? hover->comment : NULL, ==, comment);
}

static void test_hover(void) {
  assert_hover(CUSTOMER("        send Si@de of ( 1 ) to Order"), "class Side is a Natural",
               "The side of a square, in metres.");
  assert_hover(CUSTOMER("        send 1 to Or@der"),
               "service Order is\n  sequence\n    receive a Natural\n    send signal", NULL);
  assert_hover(CUSTOMER("        cust@omer ( 1 )"),
               "process customer\n  received\n    Side width\n  interface\n    client of Order",
               NULL);
  assert_hover(CUSTOMER("        sk@ip"), NULL, NULL);
}

/* Each changed file as "name: text", or the refusal. */
static char *rename_to(const char *file, const char *marked, const char *name) {
  guint32 offset;
  g_autoptr(HsAnalysis) analysis = analyse_at(file, marked, &offset);
  g_autoptr(GError) error = NULL;
  g_autoptr(HsRename) rename =
      hs_assist_rename(analysis, analysis->entry, offset, name, NULL, &error);
  GString *result = g_string_new(error ? error->message : "");
  for (guint i = 0; rename && i < rename->files->len; i++) {
    HsFileChange change = g_array_index(rename->files, HsFileChange, i);
    g_autofree char *text = hs_edits_apply(change.source->text, change.source->length,
                                           (HsEdit *)change.edits->data, change.edits->len);
    g_string_append_printf(result, "%s: %s", strrchr(change.source->path, '/') + 1, text);
  }
  return g_string_free(result, FALSE);
}

static void assert_rename(const char *file, const char *marked, const char *name,
                          const char *part) {
  g_autofree char *result = rename_to(file, marked, name);
  if (!strstr(result, part))
    g_test_fail_printf("renaming to %s: wanted %s, but got %s", name, part, result);
}

static void test_rename_reaches_importers(void) {
  hs_test_write("other/user.hpl",
                "collection User\n  imports\n    value ten\n  Natural value n is ten\n", -1);
  assert_rename("other/ten.hpl", "definition of value ten\n  Natural value t@en is 10\n", "dix",
                "ten.hpl: definition of value dix\n  Natural value dix is 10\n"
                "user.hpl: collection User\n  imports\n    value dix from ten\n"
                "  Natural value n is dix\n");
  assert_rename("Main.hpl", CUSTOMER("        send Si@de of ( 1 ) to Order"), "Edge",
                "  class Edge is a Natural\n  Natural value area of Edge edge");
  assert_rename("f.hdl", "network\n  One > T@wo // Two\n  Two > Three\n", "Deux",
                "  One > Deux // Two\n  Deux > Three\n");
}

static void test_rename_refuses(void) {
  const char *program = CUSTOMER("        send wan@ted to Order");
  assert_rename("Main.hpl", program, "send", "keyword");
  assert_rename("Main.hpl", program, "two words", "not a name");
  assert_rename("Main.hpl", program, "width", "would cause an error");
  assert_rename("Main.hpl", CUSTOMER("        send Nat@ural of ( 1 ) to Order"), "N", "language");
  assert_rename("f.hdl", "network\n  One > T@wo\n  Three > Four\n", "Four", "already means");
}

static void test_outline_and_folds(void) {
  guint32 offset;
  g_autoptr(HsAnalysis) analysis =
      analyse_at("Main.hpl", CUSTOMER("        {{{// off@\n        skip\n        }}}"), &offset);
  HsList topics = hs_assist_outline(analysis->arena, analysis->entry);
  g_assert_cmpuint(topics.length, ==, 2);
  const HsTopic *process = topics.items[1];
  g_assert_cmpstr(process->name, ==, "customer");
  g_assert_cmpuint(process->children.length, ==, 3);
  g_autoptr(GArray) folds = hs_assist_folds(analysis->entry->source);
  HsFold last = g_array_index(folds, HsFold, folds->len - 1);
  g_assert_true(last.comment && last.first_line == 16 && last.last_line == 18);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_set_nonfatal_assertions();
  g_test_add_func("/assist/completes-names-and-keywords", test_completes_names_and_keywords);
  g_test_add_func("/assist/completes-the-next-turn", test_completes_the_next_turn);
  g_test_add_func("/assist/completes-imports", test_completes_imports);
  g_test_add_func("/assist/completion-adds-the-import", test_completion_adds_the_import);
  g_test_add_func("/assist/hover", test_hover);
  g_test_add_func("/assist/rename-reaches-importers", test_rename_reaches_importers);
  g_test_add_func("/assist/rename-refuses", test_rename_refuses);
  g_test_add_func("/assist/outline-and-folds", test_outline_and_folds);
  return g_test_run();
}
