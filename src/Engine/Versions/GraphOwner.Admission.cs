using Coterie.Contracts.Graphs;
using Coterie.Contracts.Storage;
using Coterie.Engine.Budget;
using Coterie.Engine.Edits;
using Coterie.Engine.Telemetry;

namespace Coterie.Engine.Versions;

/// <summary>Admits edits against the engine's memory, makes sure that a slow one runs only once, and logs those that fail.</summary>
public partial class GraphOwner
{
    private static readonly TimeSpan EditWatchTime = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan EditOutcomeLife = TimeSpan.FromMinutes(1);

    private readonly Dictionary<RequestKey, Task<GraphInfo>> _editsByKey = [];
    private readonly Dictionary<Guid, Task<GraphInfo>> _editsByTicket = [];

    // The memory that the latest version's unmerged edits take.
    private long _backlog;

    public Task AnnounceEditAsync(Guid ticket, EditSize size)
    {
        _settings.CheckEdit(size.Changes);
        return _tickets.AnnounceAsync(ticket, size);
    }

    public async Task<EditStatus?> WatchEditAsync(Guid ticket)
    {
        if (!_editsByTicket.TryGetValue(ticket, out Task<GraphInfo>? edit))
        {
            return null;
        }

        Task watch = ((Task)edit).WaitAsync(EditWatchTime);
        await watch.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        return new(edit.IsCompleted ? await edit : null);
    }

    /// <summary>Makes a new version from the latest.</summary>
    /// <param name="ticket">Names this call, for memory that was set aside for it and for <see cref="WatchEditAsync"/>.</param>
    public async Task<GraphInfo> EditAsync(GraphEdit edit, string? idempotencyKey, Precondition? precondition, Guid ticket, KeyInfo caller)
    {
        long start = _time.GetTimestamp();
        Task<GraphInfo> outcome = AdmitEditAsync(ticket, edit, idempotencyKey, precondition, caller);
        _editsByTicket[ticket] = outcome;
        try
        {
            return await outcome;
        }
        catch (Exception error)
        {
            LogFailedEdit(error);
            throw;
        }
        finally
        {
            // The caller of a slow edit may have timed out, and will ask. One of a quick edit can send it again.
            _ = ForgetEditAsync(ticket, after: _time.GetElapsedTime(start) < EditWatchTime ? TimeSpan.Zero : EditOutcomeLife);
        }
    }

    private async Task<GraphInfo> AdmitEditAsync(
        Guid ticket, GraphEdit edit, string? idempotencyKey, Precondition? precondition, KeyInfo caller)
    {
        using Reservation? deposit = _tickets.Take(ticket);
        string fingerprint = await Task.Run(() => EditChecks.Check(edit, _settings));
        WriteRequest request = new(RequestKey.Of(idempotencyKey, fingerprint), precondition)
        {
            Owner = caller.Name,
            MaxStored = caller.MaxStored,
        };

        // A client of an earlier release sends its edit again after each time-out.
        if (request.Key is { } repeated && _editsByKey.TryGetValue(repeated, out Task<GraphInfo>? first))
        {
            deposit?.Dispose();
            return await first;
        }

        Task<GraphInfo> made = MakeAsync();
        if (request.Key is not { } key)
        {
            return await made;
        }

        _editsByKey[key] = made;
        try
        {
            return await made;
        }
        finally
        {
            _editsByKey.Remove(key);
        }

        async Task<GraphInfo> MakeAsync()
        {
            using Reservation memory = deposit ?? await _tickets.ReserveAsync(EditSize.Of(edit));
            Reservation.Current = memory;
            return await QueueEditAsync(edit, request);
        }
    }

    /// <summary>Edits that outran the merge would pile up in memory without bound.</summary>
    private Task LetMergeCatchUpAsync() => _backlog > _settings.RequestMemory / 8 ? _merging : Task.CompletedTask;

    private async Task ForgetEditAsync(Guid ticket, TimeSpan after)
    {
        await Task.Delay(after);
        _editsByTicket.Remove(ticket);
    }

    /// <summary>A request that is merely wrong is not logged, since its caller is told and nobody else can mend it.</summary>
    private void LogFailedEdit(Exception error)
    {
        if (error is not CoterieException refusal)
        {
            _logger.EditFailed(error, Name);
        }
        else if (refusal.Code is ErrorCodes.LimitExceeded or ErrorCodes.Busy or ErrorCodes.Unavailable or ErrorCodes.DamagedData)
        {
            _logger.EditRefused(Name, refusal.Message);
        }
    }
}
