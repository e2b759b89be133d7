// Brings the links along after a file or folder has been moved.
//
// VS Code would ask for edits before the move, and apply them only after a dialog, unchecked and unsaved. Afterwards
// they can be checked and worked out again, and Undo in the Explorer, of which nobody is asked, is one more move.

class Moves {
  constructor(changes) {
    this.changes = changes;
    /** Each an old and a new URI. */
    this.waiting = [];
    /** The moves whose links were not brought along. */
    this.unfollowed = [];
    this.isAtWork = false;
  }

  /** Take note of files that were moved, and return when their links have been seen to, unless that is under way. */
  follow(files) {
    for (const { oldUri, newUri } of files) {
      const [from, to] = [oldUri.toString(), newUri.toString()];
      const isOurOwn = this.changes.beingMoved.delete(from);
      if (oldUri.scheme === "file" && !isOurOwn && !takeOut(this.unfollowed, [to, from])) {
        this.waiting.push([from, to]);
      }
    }
    return this.work();
  }

  async work() {
    if (this.isAtWork) {
      return;
    }
    this.isAtWork = true;
    while (this.waiting.length > 0) {
      try {
        const outcome = await this.changes.make("Updating the links", () => ({ moved: [...this.waiting] }));
        this.waiting.splice(0, outcome.asked.moved.length);
        this.changes.report(outcome);
      } catch (error) {
        const moves = this.waiting.splice(0);
        this.unfollowed.push(...moves);
        this.changes.reportFailure("No link was updated for this move", error, () => this.tryAgain(moves));
      }
    }
    this.isAtWork = false;
  }

  tryAgain(moves) {
    this.waiting.push(...moves.filter((move) => takeOut(this.unfollowed, move)));
    return this.work();
  }
}

/** Take a move out of a list, and return whether it was there. */
function takeOut(moves, [from, to]) {
  const index = moves.findIndex((move) => move[0] === from && move[1] === to);
  if (index >= 0) {
    moves.splice(index, 1);
  }
  return index >= 0;
}

module.exports = { Moves };
