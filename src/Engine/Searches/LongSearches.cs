using Coterie.Engine.Threads;

namespace Coterie.Engine.Searches;

/// <summary>
/// Bounds what searches hold between their time slices. A search that is paused in its kernel keeps its thread and its memory,
/// and for that it needs a slot. Keys take slots in turns. Those of a key go to the lowest levels first, then in order of arrival.
/// A search without one drops all that it has, waits for a slot, and starts again. Its answer is the same.
/// </summary>
/// <param name="mostSlots">How many searches may hold a slot.</param>
/// <param name="memory">What they may hold together, apart from the large ones.</param>
/// <param name="mostLarge">How many may hold any amount, so that every search can run in the end.</param>
internal sealed class LongSearches(int mostSlots, long memory, int mostLarge)
{
    private readonly Lock _lock = new();
    private readonly List<Slot> _inOrder = [];
    private int _held;

    /// <summary>Enters a search, or notes how far it has come. This may cost it or another search its slot.</summary>
    public void Update(Slot slot, int level, long bytes)
    {
        lock (_lock)
        {
            if (slot.Level != level)
            {
                _inOrder.Remove(slot);
                _inOrder.Insert(_inOrder.FindLastIndex(other => other.Level <= level) + 1, slot);
            }

            slot.Level = level;
            slot.Bytes = bytes;
            HandOut();
        }
    }

    public void Leave(Slot slot)
    {
        lock (_lock)
        {
            _inOrder.Remove(slot);
            HandOut();
        }
    }

    private void HandOut()
    {
        int held = 0;
        int large = 0;
        long left = memory;
        foreach (Slot slot in InTurnsOfKeys())
        {
            bool isLarge = slot.Bytes > left;
            bool fits = held < mostSlots && (!isLarge || large < mostLarge);
            slot.SetHeld(fits);
            if (fits)
            {
                held++;
                large += isLarge ? 1 : 0;
                left -= isLarge ? 0 : slot.Bytes;
            }
        }

        if (held != _held)
        {
            PoolThreads.Add(held - _held);
            _held = held;
        }
    }

    private IEnumerable<Slot> InTurnsOfKeys() => _inOrder.TrueForAll(slot => slot.Owner == _inOrder[0].Owner)
        ? _inOrder
        : _inOrder.GroupBy(slot => slot.Owner).SelectMany(ofKey => ofKey.Index()).OrderBy(turn => turn.Index).Select(turn => turn.Item);

    /// <summary>One search's claim, which is either held or waiting.</summary>
    internal sealed class Slot
    {
        private volatile TaskCompletionSource _won = NewSignal();
        private volatile TaskCompletionSource _lost = NewSignal();

        public Slot(string owner)
        {
            Owner = owner;
            _lost.SetResult();
        }

        public string Owner { get; }

        /// <summary>Complete while the slot is held.</summary>
        public Task Won => _won.Task;

        /// <summary>Complete while it is not.</summary>
        public Task Lost => _lost.Task;

        public int? Level { get; set; }

        public long Bytes { get; set; }

        public void SetHeld(bool isHeld)
        {
            if (isHeld && !Won.IsCompleted)
            {
                _lost = NewSignal();
                _won.SetResult();
            }
            else if (!isHeld && Won.IsCompleted)
            {
                _won = NewSignal();
                _lost.SetResult();
            }
        }

        private static TaskCompletionSource NewSignal() => new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
