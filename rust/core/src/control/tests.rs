//! Every objective against plain recursion over whole histories, on small seeded problems.

use proptest::prelude::*;

use super::pool::fingerprint;
use super::*;
use crate::engine::Engine;
use crate::model::Frame;
use crate::{Cpu, Interrupted, Level};

const BYTES: usize = 1 << 30;
const BOUND: Level = 40;

/// Its numbers are hashes of the seed and the place. Costs are whole.
#[derive(Clone, Copy, Debug)]
struct Case {
    seed: u64,
    depth: usize,
    discount: f64,
    by_time: bool,
    /// Jumps and shifts are multiples of this.
    spacing: Level,
    /// Whether all levels have the same jumps.
    is_uniform: bool,
}

/// A cost, a shift, and each (jump, chance, cost).
type Action = (f64, Level, Vec<(Level, f64, f64)>);

impl Case {
    fn pick(&self, what: u64, level: Level, time: usize, count: u64) -> Level {
        let time = if self.by_time { time as u64 } else { 0 };
        ((fingerprint([self.seed, what, level as u64, time, 1]) >> 40) % count) as Level
    }

    fn actions(&self, level: Level, time: usize) -> Vec<Action> {
        let at = if self.is_uniform { 0 } else { level };
        let action = |a: u64| {
            let low = self.pick(10 + a, at, time, 3) - 2;
            let high = low + 1 + self.pick(20 + a, at, time, 2);
            let chance = f64::from(1 + self.pick(30 + a, at, time, 7)) / 8.0;
            let jump_cost = f64::from(self.pick(40 + a, at, time, 4) - 1);
            let shift = self.spacing * (self.pick(50 + a, at, time, 3) - 1);
            let jumps = vec![
                (self.spacing * high, chance, jump_cost),
                (self.spacing * low, 1.0 - chance, 0.0),
            ];
            let shift = (level + shift).clamp(-2, BOUND) - level;
            (f64::from(self.pick(60 + a, level, time, 9) - 3), shift, jumps)
        };
        (0..=self.pick(0, at, time, if self.depth < 5 { 3 } else { 6 }) as u64)
            .map(action)
            .collect()
    }

    fn last_cost(&self, level: Level) -> f64 {
        f64::from(self.pick(1, level, 0, 5))
    }

    fn problem(mut self, engine: &mut Engine) -> Problem {
        let frame = Frame::new(self.depth).with_floor(-2).with_ceiling(BOUND);
        Problem::read(frame, self.discount, &mut self, engine).unwrap()
    }

    /// The least value of `end(total, path)`, where `mix` values some (chance, value).
    /// With a `slot(time, level)` there is no choice.
    fn search(&self, path: &mut Vec<Level>, spent: f64, goal: &Goal) -> f64 {
        let (time, level) = (path.len() - 1, path[path.len() - 1]);
        let weight = self.discount.powi(time as i32);
        if time == self.depth {
            return (goal.end)(spent + weight * self.last_cost(level), path);
        }
        let mut best = f64::INFINITY;
        for (slot, (cost, shift, jumps)) in (0..).zip(self.actions(level, time)) {
            if goal.table.is_some_and(|table| table.slot(time, level) != Some(slot)) {
                continue;
            }
            let values = jumps.into_iter().map(|(jump, chance, jump_cost)| {
                path.push((level + shift + jump).clamp(-2, BOUND));
                let value = self.search(path, spent + weight * (cost + jump_cost), goal);
                path.pop();
                if goal.is_worst { value } else { chance * value }
            });
            best = best.min(if goal.is_worst {
                values.fold(f64::MIN, f64::max)
            } else {
                values.sum()
            });
        }
        best
    }

    fn least(
        &self,
        table: Option<&Table>,
        is_worst: bool,
        end: &dyn Fn(f64, &[Level]) -> f64,
    ) -> f64 {
        self.search(&mut vec![0], 0.0, &Goal { table, is_worst, end })
    }
}

struct Goal<'a> {
    table: Option<&'a Table>,
    is_worst: bool,
    end: &'a dyn Fn(f64, &[Level]) -> f64,
}

impl Source for Case {
    type Error = Error;

    fn depends_on_time(&self) -> bool {
        self.by_time
    }

    fn choices(
        &mut self,
        level: Level,
        time: usize,
        draws: &mut Draws,
    ) -> Result<Vec<Choice>, Error> {
        let actions = (0..).zip(self.actions(level, time));
        actions.map(|(a, x)| Ok(Choice::new(a, x.0, x.1, draws.add(&x.2)?))).collect()
    }

    fn final_cost(&mut self, level: Level) -> Result<f64, Error> {
        Ok(self.last_cost(level))
    }
}

fn cases(depths: std::ops::Range<usize>) -> impl Strategy<Value = Case> {
    (any::<(u64, bool, bool, bool)>(), depths, 1..4).prop_map(|(x, depth, spacing)| {
        let discount = if x.1 { 0.5 } else { 1.0 };
        Case { seed: x.0, depth, discount, by_time: x.2, spacing, is_uniform: x.3 }
    })
}

/// The mean of `end(total, true levels)` over the paths of a walk.
fn mean_over(
    (model, terms): (&crate::model::Model, &crate::model::Terms),
    discount: f64,
    states: &mut Vec<Level>,
    spent: f64,
    end: &dyn Fn(f64, &[Level]) -> f64,
) -> f64 {
    let (time, state) = (states.len() - 1, states[states.len() - 1]);
    let weight = discount.powi(time as i32);
    let spent = spent + weight * terms.value(time, state);
    if time == model.depth() {
        return end(spent, states);
    }
    let edges = model.departures(time, state).map(|edge| {
        states.push(edge.to);
        let spent = spent + weight * terms.of_jump(time, edge);
        let mean = mean_over((model, terms), discount, states, spent, end);
        states.pop();
        edge.chance * mean
    });
    edges.sum()
}

fn mean_of_chain(chain: &Chain, end: &dyn Fn(f64, &[Level]) -> f64) -> f64 {
    mean_over((&chain.model, &chain.terms), 1.0, &mut vec![0], 0.0, &|total, states| {
        let levels = chain.levels.iter().zip(states).map(|(levels, &x)| levels[x as usize]);
        end(total, &levels.collect::<Vec<_>>())
    })
}

#[track_caller]
fn assert_close(found: f64, right: f64) {
    assert!((found - right).abs() <= 1e-11 * (1.0 + right.abs()), "{found} is not {right}");
}

proptest! {
    #![proptest_config(crate::testing::seeded(15, 96))]

    #[test]
    fn tables_are_best_and_reach_their_values(case in cases(0..5), aversion in -2.0..2.0f64) {
        let poll = &mut || Ok(());
        let engine = &mut Engine::new(poll);
        let (problem, total) = (case.problem(engine), &|total, _: &[Level]| total);
        let (mean, table) = problem.minimize_mean(engine)?;
        assert_close(mean, case.least(None, false, total));
        assert_close(mean, problem.evaluate(&table, engine)?);
        let (model, terms) = table.walk(&problem, engine)?;
        assert_close(mean, mean_over((&model, &terms), case.discount, &mut vec![0], 0.0, total));

        let (worst, table) = problem.minimize_worst_case(engine)?;
        assert_close(worst, case.least(None, true, total));
        assert_close(worst, case.least(Some(&table), true, total));

        let (equivalent, table) = problem.minimize_certainty_equivalent(aversion, engine)?;
        let utility = &|total: f64, _: &[Level]| (aversion * total).exp() / aversion;
        for table in [None, Some(&table)] {
            assert_close(equivalent, (aversion * case.least(table, false, utility)).ln() / aversion);
        }
    }

    #[test]
    fn improving_a_rule_ends_at_the_least_mean(case in cases(0..5)) {
        let poll = &mut || Ok(());
        let engine = &mut Engine::new(poll);
        let problem = case.problem(engine);
        let last = |_, _, all: &[Choice]| Ok::<_, Error>(Some(all.len() as Slot - 1));
        let mut table = problem.tabulate(case.seed % 2 == 0, last, engine)?;
        let mut mean = problem.evaluate(&table, engine)?;
        for _ in 0..case.depth {
            assert_close(mean, case.least(Some(&table), false, &|total, _| total));
            (mean, table) = problem.improve(&table, engine)?;
        }
        assert_close(mean, problem.minimize_mean(engine)?.0);
    }

    #[test]
    fn budget_policies_are_best_and_reach_their_values(case in cases(0..4), q in 0.0..0.99) {
        let poll = &mut || Ok(());
        let engine = &mut Engine::new(poll);
        let (problem, tick) = (case.problem(engine), case.discount.powi(3));
        prop_assert!(problem.discounted_costs().unwrap().iter().all(|cost| cost % tick == 0.0));
        for threshold in -14..26 {
            let (chance, policy) = problem.minimize_tail(threshold, tick, BYTES, engine)?;
            let exceeds = &|total, _: &[Level]| f64::from(total > threshold as f64 * tick);
            assert_close(chance, case.least(None, false, exceeds));
            assert_close(chance, mean_of_chain(&problem.chain(&policy, BYTES, engine)?, exceeds));
        }
        let bound = |t: f64| move |total: f64, _: &[Level]| t + (total - t).max(0.0) / (1.0 - q);
        let thresholds = ((-13.0 / tick) as i32..(26.0 / tick) as i32).map(|t| f64::from(t) * tick);
        let (cvar, policy) = problem.minimize_cvar(q, tick, BYTES, engine)?;
        assert_close(cvar, thresholds.map(|t| case.least(None, false, &bound(t))).fold(f64::MAX, f64::min));
        let chain = problem.chain(&policy, BYTES, engine)?;
        assert_close(cvar, mean_of_chain(&chain, &bound(policy.threshold() as f64 * tick)));
    }

    #[test]
    fn profile_policies_are_best_and_reach_their_values(case in cases(0..5)) {
        let poll = &mut || Ok(());
        let engine = &mut Engine::new(poll);
        let problem = case.problem(engine);
        let classes = problem.classes(BYTES, engine)?;
        let squares = |class| classes.last().profile(class).iter().map(|x| (x.1 * x.1) as f64).sum();
        let payments = (0..classes.last().len()).map(squares).collect();
        let (mean, policy) = problem.minimize_expectation(classes, payments, engine)?;
        let end = &|total, path: &[Level]| {
            total + path.iter().flat_map(|a| path.iter().filter(move |&b| a == b)).count() as f64
        };
        assert_close(mean, case.least(None, false, end));
        assert_close(mean, mean_of_chain(&problem.chain(&policy, BYTES, engine)?, end));
    }

    #[test]
    fn deep_problems_match_a_plain_loop(case in cases(20..90)) {
        let poll = &mut || Ok(());
        let problem = case.problem(&mut Engine::new(poll));
        let landing = |level: Level| level.clamp(-2, BOUND);
        let mut reached = std::collections::BTreeSet::from([0]);
        for time in 0..=case.depth {
            let set = problem.reachable(time);
            prop_assert!(set.iter().eq(reached.iter().copied()));
            prop_assert!((-4..BOUND + 2).all(|x| set.contains(x) == reached.contains(&x)));
            let actions = reached.iter().flat_map(|&x| case.actions(x, time).into_iter().map(move |a| (x, a)));
            reached = actions.flat_map(|(x, a)| a.2.into_iter().map(move |j| landing(x + a.1 + j.0))).collect();
        }
        let mut values: Vec<_> = (-2..=BOUND).map(|level| case.last_cost(level)).collect();
        for time in (0..case.depth).rev() {
            let later = |level| case.discount * values[(landing(level) + 2) as usize];
            let value = |level: Level, (cost, shift, jumps): Action| {
                cost + jumps.iter().map(|x| x.1 * (x.2 + later(level + shift + x.0))).sum::<f64>()
            };
            let best = |x| case.actions(x, time).into_iter().map(|a| value(x, a)).fold(f64::MAX, f64::min);
            values = (-2..=BOUND).map(best).collect();
        }
        let found = problem.minimize_mean(&mut Engine::new(poll))?;
        assert_close(found.0, values[2]);
        prop_assert_eq!(found, problem.minimize_mean(&mut Engine::new(poll).on(Cpu::PORTABLE))?);
    }
}

#[test]
fn bad_arguments_and_large_work_are_refused() {
    let poll = &mut || Ok(());
    let engine = &mut Engine::new(poll);
    let mut case =
        Case { seed: 1, depth: 3000, discount: 1.0, by_time: false, spacing: 1, is_uniform: true };
    let problem = case.problem(engine);
    let out_of_range = |name| Some(Error::OutOfRange(name));
    assert_eq!(
        Problem::read(problem.frame(), -1.0, &mut case, engine).err(),
        out_of_range("discount")
    );
    assert_eq!(Problem::read(problem.frame(), 2.0, &mut case, engine).err(), Some(Error::Overflow));
    assert_eq!(
        problem.minimize_certainty_equivalent(f64::NAN, engine).err(),
        out_of_range("aversion")
    );
    assert_eq!(problem.minimize_cvar(1.0, 1.0, BYTES, engine).err(), out_of_range("q"));
    assert_eq!(problem.minimize_tail(0, 0.0, BYTES, engine).err(), out_of_range("tick"));
    assert!(matches!(
        problem.minimize_cvar(0.5, 1e-7, BYTES, engine),
        Err(Error::TooManyStates(_))
    ));
    assert!(matches!(problem.classes(1 << 20, engine), Err(Error::TooManyClasses(_))));

    let short = Case { depth: 3, ..case }.problem(engine);
    let policy = short.minimize_tail(0, 1.0, BYTES, engine).unwrap().1;
    assert!(matches!(short.chain(&policy, 100, engine), Err(Error::TooMuchWork { .. })));

    let idle = problem.tabulate(false, |_, _, _| Ok::<_, Error>(None), engine).unwrap();
    assert_eq!(problem.evaluate(&idle, engine), Err(Error::NoAction { level: 0, time: 0 }));
    let stop = &mut || Err(Interrupted);
    assert_eq!(problem.minimize_mean(&mut Engine::new(stop)).err(), Some(Interrupted.into()));
}

/// Any of `width` shifts, at a cost that differs at each level and time.
struct Wide {
    width: Level,
    by_time: bool,
    rows_read: usize,
}

impl Source for Wide {
    type Error = Error;

    fn depends_on_time(&self) -> bool {
        self.by_time
    }

    fn choices(&mut self, level: Level, time: usize, _: &mut Draws) -> Result<Vec<Choice>, Error> {
        self.rows_read += 1;
        let choice = |to: Level| Choice::new(to as u32, time as f64, to - level, 0);
        Ok((0..self.width).map(choice).collect())
    }

    fn free_bytes(&mut self) -> Result<usize, Error> {
        Ok(BYTES)
    }
}

#[test]
fn a_large_problem_is_refused_before_much_is_read() {
    let poll = &mut || Ok(());
    for (width, by_time, depth, size, refusal) in [
        (200_000, false, 2, 4e10, "choices to read"),
        (1000, true, 100_000, 1e11, "choices to read"),
        (10_000, false, 1_000_000, 1e14, "choices to weigh"),
        (10_000, false, 2, 4e9, "bytes of choices"),
        (1000, true, 1000, 2.4e10, "bytes of choices"),
    ] {
        let mut source = Wide { width, by_time, rows_read: 0 };
        let frame = Frame::new(depth).with_floor(0).with_ceiling(width);
        let error = Problem::read(frame, 1.0, &mut source, &mut Engine::new(poll)).err();
        let Some(Error::TooMuchWork { projected, unit, .. }) = error else { panic!("{error:?}") };
        assert_eq!(unit, refusal);
        // One row of a sample of eight may have been read at an earlier time.
        assert!((projected / size - 1.0).abs() < 1.0 / 7.0, "{projected} is not {size}");
        assert!(source.rows_read * (width as usize) < 4_000_000);
    }
}
