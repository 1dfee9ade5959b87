//! A graph of how places flow between values, and what can be read off it in linear time.
//!
//! A node stands for the places, closures and tags anywhere within some values. An object is known by the node for
//! its contents. Forwards, the objects that one node may point to are put in one class, whose members' contents
//! are then taken to be the same (Steensgaard). Backwards, each node learns what may be done with what it holds.
//! That follows the edges one way only, so two variables that go to one parameter keep their own answers.

use std::ops::BitOr;

/// Names a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Node(pub usize);

/// A set of things that can be done with a place, a closure or a tag.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Ways(u8);

impl Ways {
    pub const NONE: Self = Self(0);
    pub const READ: Self = Self(1);
    pub const WRITE: Self = Self(2);
    pub const FREE: Self = Self(4);
    pub const CALL: Self = Self(8);
    pub const CHANGE: Self = Self(Self::WRITE.0 | Self::FREE.0);
    pub const ACCESS: Self = Self(Self::READ.0 | Self::CHANGE.0);

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for Ways {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// What may be done with what a node holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Uses {
    /// By anyone, at any time.
    pub all: Ways,
    /// By an acceptor, while the holder waits for it.
    pub lent: Ways,
    /// By another task, while the holder runs on.
    pub foreign: Ways,
    /// After a scope or a call has ended.
    pub stale: Ways,
    /// After a rendezvous has ended.
    late: Ways,
}

impl Uses {
    pub fn union(self, other: Self) -> Self {
        Self {
            all: self.all | other.all,
            lent: self.lent | other.lent,
            foreign: self.foreign | other.foreign,
            stale: self.stale | other.stale,
            late: self.late | other.late,
        }
    }

    /// The same, as it is for whoever puts something into a node with these gates.
    fn before(self, gates: Gates) -> Self {
        let only = |open: bool, ways: Ways| if open { ways } else { Ways::NONE };
        self.union(Self {
            all: Ways::NONE,
            lent: only(gates.lends, self.all),
            foreign: only(gates.publishes, self.all) | only(gates.lends, self.late),
            stale: only(gates.outlasts_scope, self.all),
            late: only(gates.outlasts_rendezvous, self.all),
        })
    }
}

/// What it means for a value to pass through a node.
#[derive(Clone, Copy, Debug, Default)]
pub struct Gates {
    /// It goes to an acceptor.
    pub lends: bool,
    /// It may go to any task.
    pub publishes: bool,
    /// It may be kept beyond the end of a scope or a call.
    pub outlasts_scope: bool,
    /// It may be kept beyond the end of a rendezvous.
    pub outlasts_rendezvous: bool,
}

#[derive(Default)]
struct Vertex {
    successors: Vec<Node>,
    predecessors: Vec<Node>,
    /// The nodes that get the contents of what it points to, and those that give them.
    loads: Vec<Node>,
    stores: Vec<Node>,
    /// The object whose place starts here.
    origin: Option<Node>,
    /// A member of the class that it points into.
    target: Option<Node>,
    /// For an object: a member of its class that is nearer to the leader.
    superior: Option<Node>,
    gates: Gates,
    uses: Uses,
}

/// The graph.
#[derive(Default)]
pub struct Flow {
    vertices: Vec<Vertex>,
    /// Nodes that are yet to be told of an object that they may point to.
    news: Vec<(Node, Node)>,
}

impl Flow {
    pub fn node(&mut self) -> Node {
        self.vertices.push(Vertex::default());
        Node(self.vertices.len() - 1)
    }

    /// A new node for the place of an object.
    pub fn place_of(&mut self, object: Node) -> Node {
        let place = self.node();
        self.vertices[place.0].origin = Some(object);
        self.news.push((place, object));
        place
    }

    pub fn connect(&mut self, from: Node, to: Node) {
        self.vertices[from.0].successors.push(to);
        self.vertices[to.0].predecessors.push(from);
        self.news.extend(self.vertices[from.0].target.map(|target| (to, target)));
    }

    pub fn load(&mut self, place: Node, into: Node) {
        self.vertices[place.0].loads.push(into);
    }

    pub fn store(&mut self, place: Node, from: Node) {
        self.vertices[place.0].stores.push(from);
    }

    pub fn gates(&mut self, node: Node) -> &mut Gates {
        &mut self.vertices[node.0].gates
    }

    pub fn note_use(&mut self, node: Node, ways: Ways) {
        let uses = &mut self.vertices[node.0].uses;
        uses.all = uses.all | ways;
    }

    /// Finds the classes, and adds the edges through memory. Call it once, when all the rest is there.
    pub fn find_targets(&mut self) {
        while let Some((node, object)) = self.news.pop() {
            let vertex = &mut self.vertices[node.0];
            if let Some(known) = vertex.target {
                self.unite(known, object);
                continue;
            }
            vertex.target = Some(object);
            self.news.extend(vertex.successors.iter().map(|&next| (next, object)));
            let (loads, stores) = (std::mem::take(&mut vertex.loads), std::mem::take(&mut vertex.stores));
            loads.into_iter().for_each(|into| self.connect(object, into));
            stores.into_iter().for_each(|from| self.connect(from, object));
        }
    }

    fn unite(&mut self, one: Node, other: Node) {
        let (one, other) = (self.class(one), self.class(other));
        if one != other {
            self.vertices[other.0].superior = Some(one);
            self.connect(one, other);
            self.connect(other, one);
        }
    }

    /// The leader of an object's class.
    pub fn class(&mut self, mut object: Node) -> Node {
        while let Some(superior) = self.vertices[object.0].superior {
            let next = self.vertices[superior.0].superior.unwrap_or(superior);
            self.vertices[object.0].superior = Some(next);
            object = next;
        }
        object
    }

    /// The class that a node points into, if it can hold a place.
    pub fn target(&mut self, node: Node) -> Option<Node> {
        self.vertices[node.0].target.map(|object| self.class(object))
    }

    /// For each node, whether it can be reached from one of these.
    pub fn downstream(&self, mut work: Vec<Node>) -> Vec<bool> {
        let mut reached = vec![false; self.vertices.len()];
        while let Some(node) = work.pop() {
            if !std::mem::replace(&mut reached[node.0], true) {
                work.extend(&self.vertices[node.0].successors);
            }
        }
        reached
    }

    /// Carries the uses back to where the places come from. It can be called again when more gates are open.
    pub fn find_uses(&mut self) {
        let mut work: Vec<Node> = (0..self.vertices.len()).map(Node).collect();
        while let Some(node) = work.pop() {
            let Vertex { uses, gates, origin, .. } = self.vertices[node.0];
            // Whoever can get at an object can take places out of it, and leave its own there.
            if let Some(object) = origin
                && (uses.foreign | uses.lent) != Ways::NONE
                && !std::mem::replace(&mut self.gates(object).publishes, true)
            {
                work.push(object);
            }
            let uses = uses.before(gates);
            for position in 0..self.vertices[node.0].predecessors.len() {
                let earlier = self.vertices[node.0].predecessors[position];
                let known = &mut self.vertices[earlier.0].uses;
                if known.union(uses) != *known {
                    *known = known.union(uses);
                    work.push(earlier);
                }
            }
        }
    }

    pub fn uses(&self, node: Node) -> Uses {
        self.vertices[node.0].uses
    }
}
