//! Bounds, const parameters and the kernel in `task!`.

use std::fmt::Debug;

use rendez::future::{Handle, Threads};
use rendez::{Entry, Kernel, Std, Tasking, accept, scope, task};

task! {
    type Plain { entry go(); }

    /// Every form of parameter, and angle brackets that close together.
    pub type Batch<I: Iterator<Item = Vec<T>> + Send, const N: usize, T, F: Fn(u8) -> Vec<u8>,>
    where
        T: Clone + Debug + Into<Option<T>>,
    {
        pub entry take[N](items: I, convert: F) -> [I::Item; N];
    }

    type Closing<T: AsRef<Vec<u8>>> { entry size(it: T) -> usize; }
    type Qualified<N: std::ops::Not, T: From<<N as std::ops::Not>::Output>> { entry make(n: N) -> T; }
    type Clause where u8: Copy { entry go(); }
    type Relay<K: Kernel> { entry pass(to: Entry<(), (), K>); }
    type Hub { entry pass(to: Plain<TaskSide::Kernel>); }
}

#[test]
fn a_task_type_has_bounds_and_const_parameters() {
    type Items = std::vec::IntoIter<Vec<u8>>;
    scope(|s| {
        let batch = s.task::<Batch<Items, 2, u8, fn(u8) -> Vec<u8>>>(|me| {
            accept!(me.take[1](mut items, convert) { [items.next().unwrap(), convert(2)] });
        });
        assert_eq!(
            batch.clone().take(1, vec![vec![1]].into_iter(), |n| vec![n]).ok(),
            Some([vec![1], vec![2]])
        );
        let closing = s.task::<Closing<Vec<u8>>>(|me| accept!(me.size(it) { it.len() }));
        assert_eq!(closing.size(vec![0; 3]), Ok(3));
        assert_eq!(s.task::<Qualified<u8, u32>>(|me| accept!(me.make(n) { (!n).into() })).make(1), Ok(254));
        assert_eq!(s.task::<Clause>(|me| accept!(me.go())).go(), Ok(()));
    });
}

#[test]
fn an_entry_is_an_argument_on_any_kernel() {
    fn program<K: Tasking>() {
        K::scope(|s| {
            let plain = s.task::<Plain>(|me| (0..2).for_each(|_| accept!(me.go())));
            let relay = s.task::<Relay<K>>(|me| accept!(me.pass(to) { to.call(()).unwrap() }));
            let hub = s.task::<Hub>(|me| accept!(me.pass(to) { to.go().unwrap() }));
            assert!(relay.pass(plain.go.clone()).is_ok());
            assert!(Threads::<K>::block_on(hub.to_async::<Threads<K>>().pass(plain)).is_ok());
        });
    }
    program::<Std>();
}
