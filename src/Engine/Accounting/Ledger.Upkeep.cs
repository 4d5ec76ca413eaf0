using Coterie.Contracts.Calls;
using Coterie.Engine.Hosting;
using Coterie.Engine.Telemetry;

namespace Coterie.Engine.Accounting;

/// <summary>Has what is due deleted, since nothing else wakes an idle graph or a job that has ended.</summary>
public partial class Ledger
{
    private static readonly TimeSpan RecountInterval = TimeSpan.FromMinutes(30);
    private static readonly TimeSpan LongestHold = TimeSpan.FromMinutes(1);

    private bool _isKeepingUp;
    private DateTimeOffset _recounted = engine.Time.GetUtcNow();
    private string[] _silos = engine.Membership.LiveAddresses();

    /// <summary>The host calls this every few seconds. What fails is tried again then.</summary>
    public Task KeepUpAsync()
    {
        if (!_isKeepingUp)
        {
            RunUpkeepAsync().Forget();
        }

        return Task.CompletedTask;
    }

    private async Task RunUpkeepAsync()
    {
        _isKeepingUp = true;
        try
        {
            DateTimeOffset now = engine.Time.GetUtcNow();
            _book.SettleHoldsBefore(now - LongestHold);
            await _book.CatchUpAsync();

            // A silo that has gone may have written a record without telling of it.
            string[] silos = engine.Membership.LiveAddresses();
            if (now - _recounted > RecountInterval || _silos.Except(silos).Any())
            {
                await _book.RecountAsync();
                _recounted = now;
            }

            _silos = silos;
            await ExpireAsync(now);
        }
        finally
        {
            _isKeepingUp = false;
        }
    }

    private async Task ExpireAsync(DateTimeOffset now)
    {
        foreach (GraphEntry graph in _book.Graphs.Where(graph => graph.Expiry <= now).ToList())
        {
            engine.Peers.Graph(graph.Latest.Name).TidyAsync().Forget();
        }

        foreach (JobInfo job in _book.Jobs.Select(entry => entry.Job).Where(job => ExpiryOf(job) <= now).ToList())
        {
            // The rules may have changed while the others were deleted.
            await _book.CatchUpAsync();
            if (_book.FindJob(job.Id) is { } entry && ExpiryOf(entry.Job) <= now)
            {
                await DeleteAsync(job);
            }
        }
    }

    private async Task DeleteAsync(JobInfo job)
    {
        try
        {
            await engine.Peers.Job(job.Id).DeleteAsync(idempotencyKey: null);
            engine.Logger.JobExpired(job.Id, job.Graph);
        }
        catch (CoterieException error) when (error.Code != ErrorCodes.Unavailable)
        {
            // The entry is out of date, or the record is damaged. Neither may hold up the other jobs.
            _book.NoteChange(Account.OfJob(job.Id));
        }
    }

    private DateTimeOffset? ExpiryOf(JobInfo job)
    {
        Retention? rules = _book.FindGraph(job.Graph) is { } graph && graph.Latest.Id == job.GraphId ? graph.Retention : null;
        return job.Finished + (job.Options.KeepFor ?? rules?.KeepResultsFor ?? engine.Settings.KeepResultsFor);
    }
}
