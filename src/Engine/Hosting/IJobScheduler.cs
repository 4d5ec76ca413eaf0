namespace Coterie.Engine.Hosting;

/// <summary>A record store cannot list its keys, so a job is entered here before anything is stored for it, and removed after.</summary>
public interface IJobScheduler
{
    /// <summary>Enters a job that has work to do, last in the queue.</summary>
    Task EnqueueAsync(string job, long memory, KeyInfo owner);

    /// <summary>Enters a job that is about to be deleted, so that a crash does not leave that half done.</summary>
    Task BeginDeletionAsync(string job, string? idempotencyKey);

    Task<bool> WasDeletedAsync(string job, string? idempotencyKey);

    /// <param name="exists">False to take the job off the list as well.</param>
    Task DequeueAsync(string job, bool exists);

    /// <summary>Gives up a job's turn to those behind it. The queue then keeps asking the job whether it could run.</summary>
    Task StandAsideAsync(string job);

    /// <summary>Whether others wait for the turn of this job, which has just stored a checkpoint. It should then stand aside.</summary>
    Task<bool> MustGiveWayAsync(string job);

    /// <summary>Wakes every job in the queue, unless that has just been done.</summary>
    Task WakeAsync();
}
