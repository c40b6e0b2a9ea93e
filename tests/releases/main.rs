//! A small program for each release, written against it and passing on it. They are never edited:
//! `.ci/semver` sees that a name is still there, and these see that it still gives the same answer.

mod first;
mod second;
mod third;
