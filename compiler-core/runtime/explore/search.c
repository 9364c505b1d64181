/* The search. It runs the program again and again in this process, each time from its start.
 *
 * Its main part is systematic. A run follows a list of departures and then the defaults, and each
 * option that it passes over after the last departure becomes a branch. Branches are followed in
 * order of cost, which is about their number of departures. A run stops at a state that another has
 * been in, since that one's branches cover all that can follow. When no branch is left, the search
 * is complete. docs/proof.md gives the reasons for this order.
 *
 * A long program has too many branches. So an option costs more once a run has met its question
 * many times, and a run is cut short when it has gone far, leaving a branch that goes on. And if
 * the search does not end soon, a third of the effort goes on runs that take options at random. */
#include "compiler-core/runtime/explore/search.h"

#include "compiler-core/runtime/debug/debug.h"
#include "compiler-core/runtime/explore/cuts.h"
#include "compiler-core/runtime/explore/frontier.h"
#include "compiler-core/runtime/explore/memory.h"
#include "compiler-core/runtime/explore/trial.h"

#include <string.h>

/* In steps. */
enum {
  SHORT_RUN = 2000,
  HEAD_START = 50000, /* Of the systematic part; or an eighth of the budget, if that is less. */
  PROGRESS_INTERVAL = 1 << 20,
};
enum { SITES = 256, MOST_SIMPLIFICATIONS = 500 };
/* A failing run of more than FEW_STEPS is worth up to SHORTENING more, to find a shorter. */
enum { FEW_STEPS = 50, SHORTENING = 200000 };

/* It outlives each run. */
static struct {
  uint64_t most_schedules, most_steps;
  uint64_t schedules, steps, random_steps;
  bool partial; /* Some branch has been lost. */
  RtFrontier frontier;
  RtDepartures departures; /* Of the present run. */
  RtDepartures found; /* Of a run that breaks the promise, or else the first that ends badly. */
  bool has_found;
  /* A systematic run. */
  uint32_t branch;
  size_t followed;
  uint64_t first_new; /* The first question that no earlier run has met. */
  uint64_t last_step;
  uint16_t meetings[SITES]; /* How often it has met each question, by a hash of the place. */
  /* A random run. */
  uint64_t random_runs, random, priorities;
  unsigned rarity; /* It departs, or draws new priorities, once in 2 to this power of times. */
} * search;

/* ---- Systematic runs ---- */

static void add_branch(uint64_t question, unsigned option, unsigned cost) {
  search->partial |= !rt_frontier_add(&search->frontier, search->branch, question, option, cost);
}

/* 1, and 1 more at the 8th meeting, the 64th and the 512th. */
static unsigned cost_at(const RtQuestion *question) {
  const RtPlace *place = question->place;
  uint64_t site = rt_mix(question->between_steps, place ? place->line * 256 + place->column : 0);
  uint16_t *meetings = &search->meetings[site % SITES];
  *meetings += *meetings < UINT16_MAX;
  return 1 + (*meetings >= 8) + (*meetings >= 64) + (*meetings >= 512);
}

static unsigned guide_systematically(const RtQuestion *question) {
  const RtDepartures *departures = &search->departures;
  uint64_t steps = rt_steer_progress()->steps;
  if (question->number < search->first_new) {
    search->last_step = steps * 2 + SHORT_RUN;
    bool departs = search->followed < departures->count &&
                   departures->items[search->followed].question == question->number;
    unsigned option = departs ? departures->items[search->followed++].option : 0;
    if (option >= question->options)
      rt_steer_leave(true);
    return option;
  }
  if (steps > search->last_step && question->number > search->first_new) {
    add_branch(question->number, 0, 1);
    rt_steer_leave(false);
  }
  uint64_t state = question->between_steps ? rt_steer_fingerprint() : 0;
  if (state && rt_frontier_visit(&search->frontier, state))
    rt_steer_leave(false);
  unsigned cost = cost_at(question);
  for (unsigned option = 1; option < question->options; option++)
    add_branch(question->number, option, cost);
  return 0;
}

static void list_departures(uint32_t index) {
  RtDepartures *list = &search->departures;
  list->count = 0;
  for (; index; index = search->frontier.branches[index].parent) {
    const RtBranch *branch = &search->frontier.branches[index];
    if (branch->option)
      rt_departures_add(list, (RtDeparture){branch->question, branch->option});
  }
  for (size_t i = 0; i < list->count / 2; i++) {
    RtDeparture early = list->items[list->count - 1 - i];
    list->items[list->count - 1 - i] = list->items[i];
    list->items[i] = early;
  }
}

static RtTrial run_branch(uint32_t index, uint64_t most_steps) {
  const RtBranch *branch = index ? &search->frontier.branches[index] : &(RtBranch){0};
  search->branch = index;
  search->followed = 0;
  search->first_new = branch->question + (branch->option != 0);
  search->last_step = SHORT_RUN;
  memset(search->meetings, 0, sizeof search->meetings);
  list_departures(index);
  RtTrial trial = rt_trial_run(guide_systematically, most_steps);
  search->partial |= trial.run.partial;
  return trial;
}

/* ---- Random runs ---- */

static uint64_t draw(void) {
  return rt_mix(0, ++search->random);
}

static bool is_time_for_change(void) {
  return draw() % (UINT64_C(1) << search->rarity) == 0;
}

/* The option that runs the process of highest priority; 0 if none runs a process. */
static unsigned most_urgent(const RtQuestion *question) {
  unsigned best = 0;
  uint64_t highest = 0;
  for (unsigned i = 0; question->processes && i < question->options; i++) {
    const RtProcess *process = question->processes[i];
    uint64_t priority = process ? rt_mix(search->priorities, rt_arena_offset(process)) : 0;
    if (priority > highest) {
      highest = priority;
      best = i;
    }
  }
  return best;
}

/* Half of the runs give each process a priority, as probabilistic concurrency testing does, so that
 * one can fall far behind the others. */
static unsigned guide_randomly(const RtQuestion *question) {
  unsigned option = 0;
  if (is_time_for_change()) {
    option = draw() % question->options;
    search->priorities = search->priorities && draw() % 2 ? draw() : search->priorities;
  } else if (search->priorities && !question->for_fairness) {
    option = most_urgent(question);
  }
  if (option)
    rt_departures_add(&search->departures, (RtDeparture){question->number, option});
  return option;
}

/* The first is the default schedule, for a long way. Of the rest, every second may go twice as far
 * as a short run, every fourth four times as far, and so on. */
static RtTrial run_randomly(uint64_t most_steps) {
  uint64_t number = search->random_runs++;
  search->departures.count = 0;
  if (!number)
    return rt_trial_follow(&search->departures, rt_least(most_steps, search->most_steps / 4));
  search->rarity = 1 + draw() % 10;
  search->priorities = draw() % 2 ? draw() : 0;
  return rt_trial_run(guide_randomly, rt_least(most_steps, SHORT_RUN * (number & -number)));
}

/* ---- The whole ---- */

static bool breaks_promise(const RtTrial *trial) {
  return trial->failed && rt_failure_breaks_promise(trial->failure);
}

/* Goes on with runs that are cut short of the best so far. Returns the best, and its departures. */
static RtTrial shorten(RtDepartures *departures, RtTrial best) {
  uint64_t budget = rt_least(SHORTENING, search->most_steps / 8);
  search->random_runs += !search->random_runs;
  for (uint64_t spent = 0, tries = 0; spent < budget && best.run.steps > FEW_STEPS; tries++) {
    uint64_t most_steps = rt_least(best.cost, budget / 8);
    uint32_t branch = tries % 2 ? 0 : rt_frontier_take(&search->frontier);
    RtTrial trial = branch ? run_branch(branch, most_steps) : run_randomly(most_steps);
    spent += trial.cost;
    if (breaks_promise(&trial) && trial.run.steps * 4 < best.run.steps * 3) {
      best = trial;
      rt_departures_copy(departures, &search->departures);
    }
  }
  return best;
}

/* Drops departures, in ever smaller groups from the end, while the run fails as soon. */
static void simplify(RtDepartures *departures, RtTrial failing) {
  RtDepartures fewer = {0};
  uint64_t spent = 0, tries = 0;
  for (size_t group = departures->count; group; group /= 2) {
    for (size_t end = departures->count; end >= group; end -= group) {
      if (++tries > MOST_SIMPLIFICATIONS || spent > search->most_steps / 4)
        break;
      fewer.count = 0;
      for (size_t i = 0; i < departures->count; i++) {
        if (i < end - group || i >= end)
          rt_departures_add(&fewer, departures->items[i]);
      }
      RtTrial trial = rt_trial_follow(&fewer, failing.cost * 2);
      spent += trial.cost;
      if (trial.failed && trial.failure == failing.failure &&
          trial.run.steps <= failing.run.steps * 5 / 4)
        rt_departures_copy(departures, &fewer);
    }
  }
  rt_free_outside_arena(fewer.items);
}

static void record_counts(void) {
  rt_record_number(search->schedules);
  rt_record_number(search->steps);
  rt_record_end();
  if (!rt_record_flush())
    _Exit(EXIT_FAILURE); /* Nobody is listening. */
}

static void count(const RtTrial *trial) {
  uint64_t before = search->steps;
  search->schedules++;
  search->steps += trial->cost;
  if (before / PROGRESS_INTERVAL != search->steps / PROGRESS_INTERVAL) {
    rt_record_begin("progress");
    record_counts();
  }
}

static bool is_random_turn(void) {
  uint64_t systematic = search->steps - search->random_steps;
  return systematic > rt_least(HEAD_START, search->most_steps / 8) &&
         search->random_steps * 2 < systematic;
}

/* Returns whether the search is complete. */
static bool run_all(void) {
  uint32_t branch = 0;
  for (bool has_branch = true; has_branch || search->partial;) {
    if (search->schedules >= search->most_schedules || search->steps >= search->most_steps)
      break;
    /* One run that computes for ever must leave something for the others. */
    uint64_t most_steps = rt_least(search->most_steps - search->steps, search->most_steps / 2);
    bool random = !has_branch || is_random_turn();
    RtTrial trial = random ? run_randomly(most_steps) : run_branch(branch, most_steps);
    count(&trial);
    if (breaks_promise(&trial)) {
      rt_departures_copy(&search->found, &search->departures);
      simplify(&search->found, shorten(&search->found, trial));
      search->has_found = true;
      return false;
    }
    if (trial.failed && !search->has_found) {
      rt_departures_copy(&search->found, &search->departures);
      search->has_found = true;
    }
    if (random)
      search->random_steps += trial.cost;
    else if (!(has_branch = (branch = rt_frontier_take(&search->frontier))) && !search->partial)
      return true;
  }
  return false;
}

void rt_search(uint64_t most_schedules, uint64_t most_steps, size_t arena_size) {
  search = rt_zeroed(sizeof *search);
  search->most_schedules = most_schedules;
  search->most_steps = most_steps;
  rt_cuts_prepare();
  rt_trials_prepare(arena_size);
  bool complete = run_all();
  if (search->has_found)
    rt_trial_report(&search->found);
  rt_memory_restore();
  rt_cuts_report();
  rt_record_begin("done");
  rt_record_number(complete);
  record_counts();
}
