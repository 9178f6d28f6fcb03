"""What follows an import: open questions, the counts that pay, and how last week went."""
