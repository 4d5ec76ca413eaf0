using System.Diagnostics;
using Coterie.Contracts.Options;
using Coterie.Engine.Telemetry;
using Coterie.Engine.Threads;

namespace Coterie.Engine.Budget;

/// <summary>
/// The memory that all requests on one engine share. Those that must wait for it are served oldest first.
/// Two that each hold a part and wait for more could wait for ever, so the younger is refused.
/// </summary>
public sealed class MemoryBudget
{
    private readonly Lock _lock = new();
    private readonly List<Waiter> _waiters = [];
    private long _lastNumber;
    private long _reserved;
    private long _lent;

    public MemoryBudget(EngineSettings settings, Instruments instruments)
    {
        Capacity = settings.RequestMemory;
        instruments.Observe("coterie.request.memory", "By", "The memory that requests have reserved.", () => Reserved);
        instruments.Observe("coterie.request.waiting", null, "Requests that wait for memory.", () => Waiting);
    }

    public long Capacity { get; }

    /// <summary>
    /// Beyond this a request is over the limit. It is less than all, so that one that can never fit is told so, and not
    /// that the engine is busy, while a few others run or its own upload holds a part.
    /// </summary>
    public long MostForOne => Capacity / 8 * 7;

    public long Reserved => Volatile.Read(ref _reserved);

    public int Waiting => _waiters.Count;

    /// <param name="work">The subject of a refusal's sentence, such as "The edit".</param>
    public Reservation Open(
        string work, AdmissionPolicy policy, CancellationToken cancellation = default) => new(this, work, policy, cancellation);

    /// <summary>Returns when the reservation holds this much.</summary>
    internal async Task RaiseAsync(Reservation reservation, long bytes, bool mayWait, CancellationToken cancellation)
    {
        Waiter waiter = new(reservation, bytes);
        lock (_lock)
        {
            // A request's age counts from its first call. Otherwise imports that had queued for a thread would outrank everything.
            reservation.Number ??= ++_lastNumber;

            // What cannot wait cannot keep a place in the queue either, so it takes what is free.
            if (!mayWait && _reserved + waiter.Lacks <= Capacity)
            {
                Hold(reservation, reservation.Held + waiter.Lacks);
                return;
            }

            _waiters.Insert(_waiters.FindLastIndex(other => other.Reservation.Number <= reservation.Number) + 1, waiter);
            Serve();
        }

        Task answer = waiter.Answer.Task;
        long start = Stopwatch.GetTimestamp();
        TimeSpan patience = mayWait ? reservation.PatienceLeft : TimeSpan.Zero;
        await answer.WaitAsync(patience, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        reservation.Waited += Stopwatch.GetElapsedTime(start);
        lock (_lock)
        {
            if (_waiters.Remove(waiter))
            {
                waiter.Answer.SetResult(false);
                Serve();
            }
        }

        if (!await waiter.Answer.Task.ConfigureAwait(false))
        {
            cancellation.ThrowIfCancellationRequested();
            string users = _lent > 0 ? "a large job and other requests" : "other requests";
            throw new CoterieException(
                ErrorCodes.Busy,
                $"{reservation.Work} needs {Quantities.FormatBytes(bytes)} of memory, and {users} are using the " +
                $"--request-memory of {Quantities.FormatBytes(Capacity)}; try again shortly.");
        }
    }

    /// <summary>Sets how much the jobs have borrowed. False if requests are using too much of that.</summary>
    internal bool TryLend(long bytes)
    {
        lock (_lock)
        {
            if (bytes > _lent && _reserved + bytes - _lent > Capacity)
            {
                return false;
            }

            _reserved += bytes - _lent;
            _lent = bytes;
            Serve();
            return true;
        }
    }

    /// <summary>Sets what the reservation holds, whether or not there is room.</summary>
    internal void Set(Reservation reservation, long bytes)
    {
        lock (_lock)
        {
            Hold(reservation, bytes);
            Serve();
        }
    }

    private void Hold(Reservation reservation, long bytes)
    {
        long held = reservation.IsClosed ? 0 : bytes;
        if (Math.Sign(held) != Math.Sign(reservation.Held))
        {
            // Large work computes for long stretches, and a small search should not queue behind it for a thread.
            PoolThreads.Add(held > 0 ? 1 : -1);
        }

        HeapRoom.NoteReleased(Math.Max(0, reservation.Held - held));
        _reserved += held - reservation.Held;
        reservation.Held = held;
    }

    private void Serve()
    {
        while (_waiters is [var oldest, ..] && (oldest.Lacks == 0 || _reserved + oldest.Lacks <= Capacity))
        {
            // One that grows in small steps would otherwise see the rest go to those behind it, and wait again for every step.
            long granted = oldest.Reservation.Held + oldest.Lacks;
            long spare = _waiters.Count > 1 && oldest.Reservation.Held > 0 ? Math.Min(granted / 2, Capacity - _reserved - oldest.Lacks) : 0;
            Hold(oldest.Reservation, granted + Math.Max(0, spare));
            Answer(0, granted: true);
        }

        // What the running requests hold will come free, but not what the waiting ones hold.
        long stuck = _waiters.Skip(1).Sum(waiter => waiter.Reservation.Held);
        for (int place = _waiters.Count - 1; place > 0 && _waiters[0].Bytes + stuck > Capacity; place--)
        {
            long held = _waiters[place].Reservation.Held;
            if (held > 0)
            {
                stuck -= held;
                Answer(place, granted: false);
            }
        }
    }

    private void Answer(int place, bool granted)
    {
        _waiters[place].Answer.SetResult(granted);
        _waiters.RemoveAt(place);
    }

    private sealed class Waiter(Reservation reservation, long bytes)
    {
        public Reservation Reservation => reservation;

        public long Bytes => bytes;

        public long Lacks => Math.Max(0, bytes - reservation.Held);

        public TaskCompletionSource<bool> Answer { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
