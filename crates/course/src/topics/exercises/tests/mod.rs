//! Answers and grades that a program makes up.

mod answers;
mod figures;
mod grades;
mod random_answers;
