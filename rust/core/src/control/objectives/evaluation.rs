//! The mean of a given policy, and one step of policy improvement.

use super::mean::{Mean, mean};
use crate::Level;
use crate::control::error::require_work;
use crate::control::markov::{TableBuilder, solve};
use crate::control::{Choice, Error, MAX_READS, Problem, Slot, Table};
use crate::engine::{Backward, Engine, Forward, Step};

impl Problem {
    /// The table of `rule(time, level, choices)`, which is asked wherever some actions lead, but
    /// not where the walk is absorbed. It may have no answer where it does not itself lead.
    ///
    /// Unless it `depends_on_time`, a rule is asked at only one of the times that share a stage.
    ///
    /// # Errors
    /// The first error of `rule`. Also if the work is too large, or the engine is interrupted.
    pub fn tabulate<E: From<Error> + From<crate::Interrupted>>(
        &self,
        depends_on_time: bool,
        rule: impl FnMut(usize, Level, &[Choice]) -> Result<Option<Slot>, E>,
        engine: &mut Engine,
    ) -> Result<Table, E> {
        if depends_on_time {
            let width = self.reachable(self.depth() / 2).iter().count();
            require_work(width as f64 * self.depth() as f64, MAX_READS, "calls of the rule")?;
        }
        let mut reader = Reader { problem: self, depends_on_time, rule, table: Default::default() };
        engine.backward(self.schedule(), 0..self.depth(), &mut reader, |_, _| Ok(()))?;
        Ok(reader.table.finish())
    }

    /// The mean total under `table`.
    ///
    /// # Errors
    /// If the table has no action somewhere on its own way, the work is too large, or the engine
    /// is interrupted.
    pub fn evaluate(&self, table: &Table, engine: &mut Engine) -> Result<f64, Error> {
        if has_gaps(table) {
            let levels = self.start().iter().map(|&(level, _)| level).collect();
            let mut way = Way { problem: self, table, levels, next: Vec::new(), is_steady: false };
            engine.forward(self.schedule(), 0..self.depth(), &mut way, |_, _| Ok(()))?;
        }
        Ok(mean(&solve(self, Mean::default(), Some(table), engine)?.0))
    }

    /// The policy that is greedy for the mean cost to go under `table`, and its own mean.
    ///
    /// # Errors
    /// If the table has no action somewhere that any actions lead, the work is too large, or the
    /// engine is interrupted.
    pub fn improve(&self, table: &Table, engine: &mut Engine) -> Result<(f64, Table), Error> {
        if has_gaps(table) {
            let mut everywhere = Everywhere { problem: self, table };
            engine.forward(self.schedule(), 0..self.depth(), &mut everywhere, |_, _| Ok(()))?;
        }
        let (_, greedy) = solve(self, Mean::default(), Some(table), engine)?;
        Ok((self.evaluate(&greedy, engine)?, greedy))
    }
}

fn has_gaps(table: &Table) -> bool {
    table.rows().iter().any(|row| row.values().contains(&Table::NONE))
}

/// The levels that a table itself leads to. It fails at the first that has no action.
struct Way<'a> {
    problem: &'a Problem,
    table: &'a Table,
    /// Ascending.
    levels: Vec<Level>,
    next: Vec<Level>,
    /// Whether the last step left the levels as they were.
    is_steady: bool,
}

impl Forward<u32> for Way<'_> {
    type Error = Error;

    fn forward(&mut self, step: Step<u32>, engine: &mut Engine) -> Result<(), Error> {
        let (problem, time, rows) = (self.problem, step.time, self.table.schedule());
        if self.is_steady && !step.is_first && rows.get(time) == rows.get(time - 1) {
            return Ok(());
        }
        self.next.clear();
        for &level in &self.levels {
            let choice = self.table.choice(problem, time, level);
            let choice = choice.ok_or(Error::NoAction { level, time })?;
            let landings = problem.landings(level + choice.shift, choice.draw);
            engine.worked(16 * landings.len())?;
            self.next.extend(landings.map(|(to, ..)| to));
        }
        self.next.sort_unstable();
        self.next.dedup();
        self.is_steady = self.next == self.levels;
        std::mem::swap(&mut self.levels, &mut self.next);
        Ok(())
    }
}

/// Fails at the first level that some actions lead to, and where a table has none.
struct Everywhere<'a> {
    problem: &'a Problem,
    table: &'a Table,
}

impl Forward<u32> for Everywhere<'_> {
    type Error = Error;

    fn forward(&mut self, Step { time, .. }: Step<u32>, engine: &mut Engine) -> Result<(), Error> {
        for level in self.problem.reachable(time).iter() {
            self.table.slot(time, level).ok_or(Error::NoAction { level, time })?;
            engine.worked(4)?;
        }
        Ok(())
    }
}

struct Reader<'a, R> {
    problem: &'a Problem,
    depends_on_time: bool,
    rule: R,
    table: TableBuilder,
}

impl<R, E> Backward<u32> for Reader<'_, R>
where
    R: FnMut(usize, Level, &[Choice]) -> Result<Option<Slot>, E>,
    E: From<crate::Interrupted>,
{
    type Error = E;

    fn backward(&mut self, step: Step<u32>, engine: &mut Engine) -> Result<(), E> {
        let (problem, time) = (self.problem, step.time);
        let levels: Vec<_> = if self.depends_on_time {
            problem.reachable(time).iter().collect()
        } else if time == step.period.start {
            problem.stages()[*step.stage as usize].iter().map(|&(level, _)| level).collect()
        } else {
            return Ok(());
        };
        for level in levels {
            let slot = match problem.choices(time, level) {
                [Choice::ABSORBED] => Some(0),
                all => (self.rule)(time, level, all)?.filter(|&slot| (slot as usize) < all.len()),
            };
            self.table.push(level, slot.unwrap_or(Table::NONE));
            engine.worked(128)?;
        }
        self.table.end_row(time);
        Ok(())
    }
}
