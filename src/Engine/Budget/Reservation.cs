using Coterie.Contracts.Options;

namespace Coterie.Engine.Budget;

/// <summary>
/// One request's part of the <see cref="MemoryBudget"/>. It grows before the memory is used, and goes back when it is
/// disposed of.
/// </summary>
public sealed class Reservation(MemoryBudget budget, string work, AdmissionPolicy policy, CancellationToken cancellation) : IDisposable
{
    // The budget is asked in steps, so that a reservation can count single names cheaply.
    private const long Step = 256 << 10;

    private static readonly AsyncLocal<Reservation?> Ambient = new();

    private long _needed;
    private long _peak;
    private long _refused;
    private long _roomMadeFor;
    private long _keptInStock;

    /// <summary>
    /// The reservation of the call under way, for code that serves every kind of call. Null in a job, which has its own
    /// memory.
    /// </summary>
    public static Reservation? Current
    {
        get => Ambient.Value;
        set => Ambient.Value = value;
    }

    public string Work => work;

    /// <summary>Those that first asked the budget earlier have lower numbers.</summary>
    public long? Number { get; set; }

    public AdmissionPolicy Policy => policy;

    /// <summary>What it has taken from the budget, which alone sets this.</summary>
    public long Held { get; set; }

    public TimeSpan Waited { get; set; }

    public TimeSpan PatienceLeft => Waited < policy.Patience ? policy.Patience - Waited : TimeSpan.Zero;

    /// <summary>Whether it has failed to grow since it last waited for more.</summary>
    public bool WasRefused => _refused > 0;

    public bool IsClosed { get; private set; }

    /// <summary>Another of its kind, for work that goes on at the same time. One reservation serves one thing at a time.</summary>
    public Reservation OpenSibling() => new(budget, work, policy, cancellation);

    /// <summary>Grows <see cref="Current"/>, if there is one.</summary>
    public static ValueTask GrowCurrentAsync(long bytes) => Current?.GrowAsync(bytes) ?? default;

    /// <exception cref="CoterieException">The memory is more than one request may have, or did not come free in time.</exception>
    public ValueTask GrowAsync(long bytes)
    {
        long needed = Interlocked.Add(ref _needed, bytes);
        return IsCovered(needed) ? default : new(RaiseAsync(needed, bytes));
    }

    /// <summary>As <see cref="GrowAsync"/>, for kernels and the readers of files, which have a thread to themselves.</summary>
    public void Grow(long bytes) => Wait(GrowAsync(bytes));

    public void GrowToPeak(long bytes) => Wait(GrowToPeakAsync(bytes));

    /// <summary>For things that are held one at a time, of which only the largest counts.</summary>
    public async ValueTask GrowToPeakAsync(long bytes)
    {
        if (bytes > _peak)
        {
            await GrowAsync(bytes - _peak);
            _peak = bytes;
        }
    }

    /// <summary>
    /// Counts memory that is in use already, such as an answer that has arrived. Waiting would free none of it, so
    /// others wait instead.
    /// </summary>
    public void Claim(long bytes)
    {
        long needed = Interlocked.Add(ref _needed, bytes);
        if (!IsCovered(needed))
        {
            budget.Set(this, needed);
        }
    }

    /// <summary>As <see cref="Claim"/>, where only the largest counts.</summary>
    public void ClaimPeak(long bytes)
    {
        if (bytes > _peak)
        {
            Claim(bytes - _peak);
            _peak = bytes;
        }
    }

    /// <summary>Gives back what counted towards the peak.</summary>
    public void DropPeak()
    {
        _keptInStock = 0;
        Shrink(_peak);
        _peak = 0;
    }

    /// <summary>
    /// For work that will begin again after a refusal. It waits for several times what it was refused, so that it
    /// seldom has to do so twice.
    /// </summary>
    public async Task WaitForMoreAsync(CancellationToken deadline)
    {
        DropPeak();
        long stock = Math.Max(_refused, Math.Min(4 * _refused, budget.Capacity / 4));
        _refused = 0;
        await budget.RaiseAsync(this, stock, mayWait: true, deadline);
        _keptInStock = stock;
    }

    public void Shrink(long bytes)
    {
        long needed = Math.Max(_keptInStock, Interlocked.Add(ref _needed, -bytes));
        if (Held > needed + Step)
        {
            budget.Set(this, needed <= policy.Allowance ? 0 : needed);
        }
    }

    public void Dispose()
    {
        IsClosed = true;
        if (Held > 0 || _needed > policy.Allowance)
        {
            budget.Set(this, 0);
        }
    }

    private static void Wait(ValueTask growth)
    {
        if (!growth.IsCompletedSuccessfully)
        {
            growth.AsTask().GetAwaiter().GetResult();
        }
    }

    private bool IsCovered(long needed) => needed <= Math.Max(policy.Allowance, Held) || IsClosed;

    private async Task RaiseAsync(long needed, long growth)
    {
        try
        {
            if (needed > budget.MostForOne)
            {
                throw new CoterieException(
                    ErrorCodes.LimitExceeded,
                    $"{work} needs more than {Quantities.FormatBytes(budget.MostForOne)} of memory, which is what one request " +
                    $"may have of the limit --request-memory of {Quantities.FormatBytes(budget.Capacity)}.");
            }

            long wanted = Math.Min(budget.MostForOne, needed + Step);
            await budget.RaiseAsync(this, wanted, policy.WaitsInPlace, cancellation).ConfigureAwait(false);
            if (Held >= _roomMadeFor + HeapRoom.Step)
            {
                // A list that doubles asks for all of its size at once.
                _roomMadeFor = Held;
                HeapRoom.Make(Held);
            }
        }
        catch
        {
            _refused = needed;
            Interlocked.Add(ref _needed, -growth);
            throw;
        }
    }
}
