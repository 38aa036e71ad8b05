//! The numbers of a system's relations and rules, which cannot be taken for each other.

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub usize);

        impl<T> std::ops::Index<$name> for Vec<T> {
            type Output = T;

            #[inline(always)]
            fn index(&self, id: $name) -> &T {
                &self[id.0]
            }
        }
    };
}

id! {
    /// A judgement or a function.
    RelationId
}

id! {
    /// A rule with its operators chosen.
    InstanceId
}
