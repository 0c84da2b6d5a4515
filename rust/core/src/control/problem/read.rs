//! Reads a problem, going forward from the start through the levels that any action leads to.
//!
//! If nothing depends on the time:
//! 1. Each level is read once.
//! 2. If the reachable levels include those of two steps ago, only the new ones are followed.
//! 3. The search ends when the reachable levels repeat (Brent's method).

use std::collections::BTreeMap;
use std::ops::Range;

use super::forecast::Size;
use super::level_set::{Intervals, difference, unite};
use super::{Choice, Draws, LevelSet, Problem, Stage};
use crate::control::Error;
use crate::control::error::require_work;
use crate::control::pool::{Pool, fingerprint, word};
use crate::engine::{Cells, Engine, Forward, Step};
use crate::model::{ByTime, FARTHEST, Frame, Runs, checked_levels};
use crate::{Interrupted, Level};

/// A walk that is this wide and still spreads is expected to spread until it meets a bound.
const SPREADING: usize = 2048;
/// The choices that are read between two forecasts within a step.
const FORECAST_INTERVAL: usize = 1 << 19;
/// The rows of a step that stand for the rest of it, at the least.
const LEAST_SAMPLE: usize = 8;
/// Reading a choice is about as much work as this many multiplications.
const READ_CELLS: usize = 128;
/// No total may pass this, so that neither it nor a difference of two overflows.
const LARGEST_TOTAL: f64 = 1e306;

/// Where a [`Problem`] comes from. It is asked once for each argument that the walk can meet.
pub trait Source {
    /// Why reading can fail.
    type Error: From<Error> + From<Interrupted>;

    /// If not, each level is read only at the first time that it can be reached.
    fn depends_on_time(&self) -> bool {
        false
    }

    /// The choices at `level` and `time`. Of equally good ones, a policy takes the first.
    ///
    /// # Errors
    /// For a reason of the source's own.
    fn choices(
        &mut self,
        level: Level,
        time: usize,
        draws: &mut Draws,
    ) -> Result<Vec<Choice>, Self::Error>;

    /// What is paid for ending at `level`: by default, nothing.
    ///
    /// # Errors
    /// For a reason of the source's own.
    fn final_cost(&mut self, _level: Level) -> Result<f64, Self::Error> {
        Ok(0.0)
    }

    /// The bytes that are still free: by default, any number. Only a large problem asks.
    ///
    /// # Errors
    /// For a reason of the source's own.
    fn free_bytes(&mut self) -> Result<usize, Self::Error> {
        Ok(usize::MAX)
    }
}

impl Problem {
    /// Reads the choices wherever the walk can be. A jump through a bound lands on the bound.
    ///
    /// # Errors
    /// The first error of `source`. Also if the frame, the discount or a choice is not valid, if a
    /// level has no choice, if the work is too large, or if the engine is interrupted.
    pub fn read<S: Source>(
        frame: Frame,
        discount: f64,
        source: &mut S,
        engine: &mut Engine,
    ) -> Result<Self, S::Error> {
        if !(0.0..f64::INFINITY).contains(&discount) {
            return Err(Error::OutOfRange("discount").into());
        }
        let mut search = Search::new(frame.checked().map_err(Error::from)?, source);
        let (depth, always) = (search.frame.depth, Runs::constant(()));
        while search.cycle == 0 && search.reachable.len() <= depth {
            let (time, width) = (search.reachable.len() - 1, search.levels.len());
            search.saved = time;
            let end = depth.min(2 * time + 1);
            let percent = depth.div_ceil(100);
            for times in (time..end).step_by(percent).map(|first| first..end.min(first + percent)) {
                engine.part_of(times.clone(), depth, |engine| {
                    engine.forward(&always, times, &mut search, |_, _| Ok(()))
                })?;
            }
            search.forecast(search.spread_choices(width), end - 1)?;
        }
        let mut problem = search.finish(discount);
        for level in problem.reachable(depth).clone().iter() {
            problem.final_costs[level] = source.final_cost(level)?;
            engine.worked(READ_CELLS)?;
        }
        let most = LARGEST_TOTAL / (2 * depth + 1) as f64 / problem.weight(depth).max(1.0);
        let is_finite = problem.costs().all(|cost| cost.abs() < most);
        if is_finite { Ok(problem) } else { Err(Error::Overflow.into()) }
    }
}

struct Search<'a, S> {
    frame: Frame,
    source: &'a mut S,
    draws: Draws,
    rows: Pool<Vec<Choice>>,
    /// For each row, how far a step can move the level.
    moves: Vec<Intervals>,
    /// The rows of this time, or of all times if the time does not matter.
    stage: BTreeMap<Level, u32>,
    size: Size,
    stages: Pool<Stage>,
    schedule: ByTime<u32>,
    levels: Range<Level>,
    /// The reachable levels of now and of the two times before.
    recent: [Intervals; 3],
    reachable: Vec<LevelSet>,
    /// The time whose reachable levels may come again.
    saved: usize,
    cycle: usize,
}

impl<'a, S: Source> Search<'a, S> {
    fn new(frame: Frame, source: &'a mut S) -> Self {
        let mut now = frame.start.iter().map(|&(level, _)| level..level + 1).collect();
        unite(&mut now);
        let start = LevelSet::new(&now);
        Self {
            frame,
            source,
            draws: Draws::new(),
            rows: Pool::default(),
            moves: Vec::new(),
            stage: BTreeMap::new(),
            size: Size::default(),
            stages: Pool::default(),
            schedule: Runs::default(),
            levels: start.hull(),
            recent: [now, Vec::new(), Vec::new()],
            reachable: vec![start],
            saved: 0,
            cycle: 0,
        }
    }

    /// Reads a row, and returns its number.
    fn read(&mut self, level: Level, time: usize, engine: &mut Engine) -> Result<u32, S::Error> {
        let known_draws = self.draws.0.items.len();
        let row = self.source.choices(level, time, &mut self.draws)?;
        self.draws.0.items[known_draws..].iter().for_each(|draw| self.size.store_draw(draw));
        if row.is_empty() {
            return Err(Error::NoAction { level, time }.into());
        }
        let bounds = self.frame.floor.max(-FARTHEST)..=self.frame.ceiling.min(FARTHEST);
        for &Choice { action, shift, draw, .. } in &row {
            let shifted = level.saturating_add(shift);
            if !bounds.contains(&shifted) || draw as usize >= self.draws.0.items.len() {
                return Err(Error::BadChoice { level, action, time }.into());
            }
            self.levels = self.levels.start.min(shifted)..self.levels.end.max(shifted + 1);
        }
        self.size.reads += row.len();
        self.size.choices += row.len();
        engine.worked(READ_CELLS * row.len())?;
        let number = self.rows.add(fingerprint(row.iter().flat_map(Choice::words)), row);
        if let Some(row) = self.rows.items.get(self.moves.len()) {
            self.moves.push(moves(row, &self.draws));
            self.size.store_row(row);
        }
        self.stage.insert(level, number);
        Ok(number)
    }

    /// The choices that a stage is expected to have, given the `earlier_width` at half this time.
    fn spread_choices(&self, earlier_width: usize) -> f64 {
        let (depth, time) = (self.frame.depth as f64, (self.reachable.len() - 1) as f64);
        let (width, mut choices) = (self.levels.len(), self.size.choices as f64);
        if width >= SPREADING && 2 * width > 3 * earlier_width && time > 2.0 {
            let room = f64::from(self.frame.ceiling) - f64::from(self.frame.floor);
            choices *= (room / width as f64).min(depth / time / 2.0).max(1.0);
        }
        choices
    }

    /// Refuses the problem if stages of so many `choices`, from `time` on, are too much.
    fn forecast(&mut self, choices: f64, time: usize) -> Result<(), S::Error> {
        let depth = self.frame.depth;
        let unread = if self.source.depends_on_time() { depth - time - 1 } else { 0 };
        self.size.check_work(choices, depth, unread)?;
        if let Some((held, needed)) = self.size.bytes(choices, unread) {
            require_work(needed, held + self.source.free_bytes()? as f64, "bytes of choices")?;
        }
        Ok(())
    }

    fn close_stage(&mut self, time: usize) {
        let stage: Stage = std::mem::take(&mut self.stage).into_iter().collect();
        let fingerprint = fingerprint(stage.iter().map(|&(level, row)| word(level, row)));
        let known = self.stages.items.len();
        self.schedule.push(time, self.stages.add(fingerprint, stage));
        self.stages.items[known..].iter().for_each(|stage| self.size.store_stage(stage));
    }

    fn finish(mut self, discount: f64) -> Problem {
        let timed = self.source.depends_on_time();
        self.close_stage(if timed { self.frame.depth.saturating_sub(1) } else { 0 });
        Problem {
            depth: self.frame.depth,
            discount,
            start: self.frame.start,
            final_costs: Cells::new(self.levels.clone(), |_| 0.0),
            levels: self.levels,
            draws: self.draws.0.items,
            rows: self.rows.items,
            stages: self.stages.items,
            schedule: self.schedule,
            reachable: self.reachable,
            cycle: self.cycle,
        }
    }
}

impl<S: Source> Forward<()> for Search<'_, S> {
    type Error = S::Error;

    fn forward(&mut self, step: Step<()>, engine: &mut Engine) -> Result<(), S::Error> {
        let timed = self.source.depends_on_time();
        if self.cycle > 0 {
            return Ok(());
        } else if timed && step.time > 0 {
            self.close_stage(step.time - 1);
            self.size.choices = 0;
        }
        let [now, before, earlier] = &self.recent;
        let (from, mut next) = match timed || step.time < 2 || !difference(earlier, now).is_empty()
        {
            true => (now.clone(), Vec::new()),
            false => (difference(now, earlier), before.clone()),
        };
        let (floor, ceiling) = (self.frame.floor, self.frame.ceiling);
        let (width, at_first) = (from.iter().map(Range::len).sum::<usize>(), self.size.choices);
        for (level, done) in from.into_iter().flatten().zip(1..) {
            let (known, reads) = (self.stage.get(&level).copied(), self.size.reads);
            let row = known.map_or_else(|| self.read(level, step.time, engine), Ok)?;
            if reads / FORECAST_INTERVAL < self.size.reads / FORECAST_INTERVAL {
                let growth = if done < LEAST_SAMPLE { 1.0 } else { width as f64 / done as f64 };
                let choices = at_first as f64 + (self.size.choices - at_first) as f64 * growth;
                self.forecast(choices, step.time)?;
            }
            let landing = |by: Level| (level + by).clamp(floor, ceiling);
            let moves = self.moves[row as usize].iter();
            next.extend(moves.map(|by| landing(by.start)..landing(by.end - 1) + 1));
        }
        engine.worked(8 * next.len())?;
        unite(&mut next);
        let set = LevelSet::new(&next);
        let lowest = self.levels.start.min(set.hull().start);
        let highest = self.levels.end.max(set.hull().end) - 1;
        self.levels = checked_levels(lowest.into(), highest.into()).map_err(Error::from)?;
        if !timed && set == self.reachable[self.saved] {
            self.cycle = self.reachable.len() - self.saved;
        } else {
            self.reachable.push(set);
        }
        self.recent.rotate_right(1);
        self.recent[0] = next;
        Ok(())
    }
}

/// How far the choices of `row` can move the level, before a bound cuts the jump.
fn moves(row: &[Choice], draws: &Draws) -> Intervals {
    let mut moves = Intervals::new();
    for choice in row {
        let chances = &draws.0.items[choice.draw as usize].chances;
        let all = choice.shift + chances.least()..choice.shift + chances.greatest() + 1;
        if all.len() == chances.pairs().len() {
            moves.push(all);
        } else {
            moves.extend(chances.iter().map(|x| choice.shift + x.0..choice.shift + x.0 + 1));
        }
    }
    unite(&mut moves);
    moves
}
