using Coterie.Contracts.Options;

namespace Coterie.Engine.Budget;

/// <summary>
/// Shares one engine's job memory among the attempts that run on it and the indexes that it builds.
/// One that is alone may hold more, and then borrows from the requests.
/// </summary>
internal sealed class JobMemoryLedger(EngineSettings settings, MemoryBudget requests)
{
    private readonly Dictionary<Guid, long> _held = [];

    /// <summary>Lets an attempt hold at least this much. Whether a job may need so much at all is not decided here.</summary>
    /// <exception cref="CoterieException">Busy, if other jobs or the requests hold too much.</exception>
    public void Reserve(Guid attempt, long bytes)
    {
        lock (_held)
        {
            long own = _held.GetValueOrDefault(attempt);
            if (bytes <= own)
            {
                return;
            }

            long capacity = settings.OwnJobMemory;
            long others = _held.Values.Sum() - own;
            if (others > 0 && others + bytes > capacity)
            {
                throw new CoterieException(
                    ErrorCodes.Busy,
                    $"The job needs {Quantities.FormatBytes(bytes)}, and others hold {Quantities.FormatBytes(others)} " +
                    $"of the {Quantities.FormatBytes(capacity)} of --job-memory that several may share.");
            }

            if (!TryBorrowFor(others + bytes))
            {
                throw new CoterieException(
                    ErrorCodes.Busy, $"The job needs {Quantities.FormatBytes(bytes)}, and requests are using what it would borrow.");
            }

            _held[attempt] = bytes;
        }
    }

    public void Release(Guid attempt)
    {
        lock (_held)
        {
            _held.Remove(attempt);
            TryBorrowFor(_held.Values.Sum());
        }
    }

    private bool TryBorrowFor(long held) => requests.TryLend(Math.Clamp(held - settings.OwnJobMemory, 0, settings.LendableRequestMemory));
}
