#include "compiler-core/languages/evaluation.h"

void hs_answer_free(HsAnswer *answer) {
  g_ptr_array_unref(answer->steps);
  g_free(answer->value);
  g_free(answer);
}

void hs_evaluation_free(HsEvaluation *evaluation) {
  hs_result_unref(evaluation->program);
  g_free(evaluation);
}
