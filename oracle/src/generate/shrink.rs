//! Lists the trees that are one step simpler than a given one.
//!
//! Each step removes a node or a feature and none adds one, so shrinking ends. No step moves a statement
//! out of its task or out of the scope of a task that it names, so the program stays legal.

use super::tree::*;

pub fn block(whole: &Block) -> Vec<Block> {
    let without_task = whole.tasks.iter().map(|task| {
        let mut block = whole.clone();
        forget_in_block(&mut block, task.name);
        block
    });
    let simpler_tasks = with_one_replaced(&whole.tasks, task).map(|tasks| Block { tasks, ..whole.clone() });
    let simpler_body = statements(&whole.body).into_iter().map(|body| Block { body, ..whole.clone() });
    without_task.chain(simpler_tasks).chain(simpler_body).collect()
}

fn task(whole: &Task) -> Vec<Task> {
    let simpler_body = block(&whole.block).into_iter().map(|block| Task { block, ..whole.clone() });
    simpler_body.chain(whole.priority.map(|_| Task { priority: None, ..whole.clone() })).collect()
}

fn statements(whole: &[Statement]) -> Vec<Vec<Statement>> {
    let unwrapped = whole.iter().enumerate().flat_map(|(position, statement)| {
        let splice =
            move |inner: &Vec<Statement>| [&whole[..position], inner, &whole[position + 1..]].concat();
        contents(statement).into_iter().map(splice)
    });
    with_one_removed(whole).chain(unwrapped).chain(with_one_replaced(whole, statement)).collect()
}

/// The statements inside this one that could stand in its place.
fn contents(statement: &Statement) -> Vec<&Vec<Statement>> {
    match statement {
        Statement::Block(block) if block.tasks.is_empty() => vec![&block.body],
        _ => statement
            .accepts()
            .into_iter()
            .map(|accept| &accept.body)
            .filter(|body| !body.is_empty())
            .collect(),
    }
}

fn statement(whole: &Statement) -> Vec<Statement> {
    match *whole {
        Statement::Call { entry, kind, handled } if kind != CallKind::Simple => {
            vec![Statement::Call { entry, kind: CallKind::Simple, handled }]
        }
        Statement::Accept { accept: ref whole, handled } => {
            accept(whole).into_iter().map(|accept| Statement::Accept { accept, handled }).collect()
        }
        Statement::Select { select: ref whole, handled } => {
            let alone = whole.alternatives.iter().map(|(_, accept)| accept.clone());
            let alone = alone.map(|accept| Statement::Accept { accept, handled });
            alone
                .chain(select(whole).into_iter().map(|select| Statement::Select { select, handled }))
                .collect()
        }
        Statement::Abort(ref tasks) if tasks.len() > 1 => {
            with_one_removed(tasks).map(Statement::Abort).collect()
        }
        Statement::Block(ref whole) => block(whole).into_iter().map(Statement::Block).collect(),
        _ => Vec::new(),
    }
}

fn accept(whole: &Accept) -> Vec<Accept> {
    let endings = match whole.ending {
        Ending::Immediate | Ending::Return => vec![],
        Ending::Requeue { target, with_abort: true } => {
            vec![Ending::Return, Ending::Requeue { target, with_abort: false }]
        }
        Ending::Raise | Ending::Requeue { .. } => vec![Ending::Return],
    };
    let simpler_body = statements(&whole.body).into_iter().map(|body| Accept { body, ..whole.clone() });
    simpler_body.chain(endings.into_iter().map(|ending| Accept { ending, ..whole.clone() })).collect()
}

fn select(whole: &Select) -> Vec<Select> {
    let otherwise = match &whole.otherwise {
        Otherwise::TerminateInLoop => vec![Otherwise::Terminate],
        Otherwise::Delays(times) if times.len() > 1 => {
            with_one_removed(times).map(Otherwise::Delays).collect()
        }
        Otherwise::Nothing => vec![],
        _ => vec![Otherwise::Nothing],
    };
    let fewer = with_one_removed(&whole.alternatives).filter(|alternatives| !alternatives.is_empty());
    let simpler = with_one_replaced(&whole.alternatives, |(guard, whole)| {
        let unguarded = (*guard != Guard::Open).then(|| (Guard::Open, whole.clone()));
        accept(whole).into_iter().map(|accept| (*guard, accept)).chain(unguarded).collect()
    });
    let alternatives = fewer.chain(simpler).map(|alternatives| Select { alternatives, ..whole.clone() });
    alternatives.chain(otherwise.into_iter().map(|otherwise| Select { otherwise, ..whole.clone() })).collect()
}

fn with_one_removed<T: Clone>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
    (0..items.len()).map(|position| [&items[..position], &items[position + 1..]].concat())
}

fn with_one_replaced<T: Clone>(items: &[T], simpler: impl Fn(&T) -> Vec<T>) -> impl Iterator<Item = Vec<T>> {
    items.iter().enumerate().flat_map(move |(position, item)| {
        simpler(item)
            .into_iter()
            .map(move |item| [&items[..position], &[item], &items[position + 1..]].concat())
    })
}

/// Removes a task, and every mention of it.
fn forget_in_block(block: &mut Block, gone: TaskName) {
    block.tasks.retain(|task| task.name != gone);
    block.tasks.iter_mut().for_each(|task| forget_in_block(&mut task.block, gone));
    forget(&mut block.body, gone);
}

fn forget(statements: &mut Vec<Statement>, gone: TaskName) {
    statements.retain_mut(|statement| {
        match statement {
            Statement::Call { entry, .. } => return entry.owner != gone,
            Statement::Callable(task) | Statement::Terminated(task) | Statement::SetPriority(task, _) => {
                return *task != gone;
            }
            Statement::Abort(tasks) => {
                tasks.retain(|task| *task != gone);
                return !tasks.is_empty();
            }
            Statement::Accept { accept, .. } => forget_in_accept(accept, gone),
            Statement::Select { select, .. } => {
                select.alternatives.iter_mut().for_each(|(_, accept)| forget_in_accept(accept, gone));
            }
            Statement::Block(block) => forget_in_block(block, gone),
            Statement::Delay(_) | Statement::Count(_) => {}
        }
        true
    });
}

fn forget_in_accept(accept: &mut Accept, gone: TaskName) {
    forget(&mut accept.body, gone);
    if matches!(accept.ending, Ending::Requeue { target, .. } if target.owner == gone) {
        accept.ending = Ending::Return;
    }
}
