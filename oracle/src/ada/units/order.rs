//! The order of elaboration (RM 10.2): that of the with clauses, with each body as early as it can be.

use super::contents;
use super::graph::{Graph, Node};
use crate::ada::diagnostic::Result;
use crate::ada::syntax::Unit;

/// For each node, the nodes that must come before it.
type Edges = Vec<Vec<usize>>;

/// Every node of the graph, in order. `unit` gives a node's tree.
pub fn elaboration_order<'a>(graph: &Graph, unit: impl Fn(usize) -> &'a Unit) -> Result<Vec<usize>> {
    let refuse_cycles = |edges: &Edges, cause: &str| {
        let before = closure(edges);
        let Some(node) = (0..edges.len()).find(|&node| before[node][node]) else { return Ok(before) };
        let name = unit(node).full_name();
        Err(name.span.error(format!("`{name}` depends on itself through {cause}")))
    };
    let mut edges: Edges = graph.nodes.iter().map(|node| node.needs.clone()).collect();
    let visible = refuse_cycles(&edges, "with clauses")?;
    obey_pragmas(&graph.nodes, &mut edges);
    refuse_cycles(&edges, "with clauses and pragmas Elaborate or Elaborate_All")?;

    // A generic's body should precede its instances, which may be in any unit that can see it.
    let is_urgent = |node: &usize| {
        let item = &unit(*node).item;
        contents::declares_a_generic(item) || contents::asks_for_early_body(item)
    };
    let urgent: Vec<_> = (0..edges.len()).filter(is_urgent).collect();
    let bodies_wanted = |sees: &Vec<bool>| {
        urgent.iter().filter(|&&node| sees[node]).filter_map(|&node| graph.nodes[node].body).collect()
    };
    let mut wishes: Edges = visible.iter().map(bodies_wanted).collect();
    wishes[graph.main].extend(&graph.limited);
    grant(&wishes, &mut edges);

    let mut placing = Placing {
        nodes: &graph.nodes,
        edges: &edges,
        before: closure(&edges),
        is_placed: vec![false; edges.len()],
        order: Vec::new(),
        started: Vec::new(),
        waiting_bodies: Vec::new(),
    };
    [0, graph.main].into_iter().chain(0..edges.len()).for_each(|node| placing.place(node));
    Ok(placing.order)
}

/// Which nodes can be reached from these, themselves among them.
fn reachable(edges: &Edges, from: &[usize]) -> Vec<bool> {
    let (mut reached, mut pending) = (vec![false; edges.len()], from.to_vec());
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut reached[node], true) {
            pending.extend(&edges[node]);
        }
    }
    reached
}

/// For each node, which can be reached from it by one edge or more.
fn closure(edges: &Edges) -> Vec<Vec<bool>> {
    edges.iter().map(|next| reachable(edges, next)).collect()
}

/// Elaborate asks for a unit's body first, and Elaborate_All for everything that the unit needs.
fn obey_pragmas(nodes: &[Node], edges: &mut Edges) {
    let needed: Edges =
        nodes.iter().map(|node| node.needs.iter().copied().chain(node.body).collect()).collect();
    for (node, edges) in nodes.iter().zip(edges) {
        let all = reachable(&needed, &node.elaborate_all);
        let declarations = node.elaborate.iter().copied().chain((0..nodes.len()).filter(|&other| all[other]));
        edges.extend(declarations.filter_map(|declaration| nodes[declaration].body));
    }
}

/// Adds each wished-for edge that is on no cycle.
fn grant(wishes: &Edges, edges: &mut Edges) {
    let before =
        closure(&edges.iter().zip(wishes).map(|(edges, wishes)| [&edges[..], wishes].concat()).collect());
    for (node, wishes) in wishes.iter().enumerate() {
        edges[node].extend(wishes.iter().filter(|&&wished| !before[wished][node]));
    }
}

/// A depth-first walk of edges that have no cycle.
struct Placing<'a> {
    nodes: &'a [Node],
    edges: &'a Edges,
    before: Vec<Vec<bool>>,
    is_placed: Vec<bool>,
    order: Vec<usize>,
    /// The nodes whose prerequisites are being placed.
    started: Vec<usize>,
    /// The bodies of the declarations placed so far, until their own turn.
    waiting_bodies: Vec<usize>,
}

impl Placing<'_> {
    /// Puts a node after what it needs, and then each waiting body that can go, the latest first.
    fn place(&mut self, node: usize) {
        if self.is_placed[node] {
            return;
        }
        self.waiting_bodies.retain(|&body| body != node);
        self.started.push(node);
        for &needed in &self.edges[node] {
            self.place(needed);
        }
        self.started.pop();
        self.is_placed[node] = true;
        self.order.push(node);
        self.waiting_bodies.extend(self.nodes[node].body.filter(|body| !self.started.contains(body)));
        while let Some(&body) = self.waiting_bodies.iter().rfind(|&&body| self.can_go(body)) {
            self.place(body);
        }
    }

    fn can_go(&self, body: usize) -> bool {
        !self.started.iter().rev().any(|&started| self.before[body][started])
    }
}
