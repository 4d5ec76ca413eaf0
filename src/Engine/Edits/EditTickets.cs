using System.Collections.Concurrent;
using Coterie.Contracts.Graphs;
using Coterie.Engine.Budget;

namespace Coterie.Engine.Edits;

/// <summary>
/// Memory that is set aside on this engine for edits on their way to a graph's owner: announced ones, and those that
/// came here by HTTP.
/// </summary>
public sealed class EditTickets(MemoryBudget budget)
{
    private static readonly TimeSpan TimeToArrive = TimeSpan.FromSeconds(15);

    private readonly ConcurrentDictionary<Guid, Reservation> _deposits = [];

    public Reservation Open() => budget.Open("The edit", AdmissionPolicy.Request);

    public async Task<Reservation> ReserveAsync(EditSize size)
    {
        Reservation memory = Open();
        await memory.GrowAsync(size.Memory);
        return memory;
    }

    public void Deposit(Guid ticket, Reservation memory)
    {
        if (!_deposits.TryAdd(ticket, memory))
        {
            memory.Dispose();
        }
    }

    /// <summary>The caller disposes of it.</summary>
    public Reservation? Take(Guid ticket) => _deposits.TryRemove(ticket, out Reservation? memory) ? memory : null;

    public async Task AnnounceAsync(Guid ticket, EditSize size)
    {
        if (!_deposits.ContainsKey(ticket))
        {
            Deposit(ticket, await ReserveAsync(size));
            _ = Task.Delay(TimeToArrive).ContinueWith(_ => Take(ticket)?.Dispose(), TaskScheduler.Default);
        }
    }
}
