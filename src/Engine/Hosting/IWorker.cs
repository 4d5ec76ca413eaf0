using Coterie.Contracts.Errors;
using Coterie.Contracts.Workers;

namespace Coterie.Engine.Hosting;

/// <summary>Does one engine's share of jobs. A <see cref="TransientException"/> means that the engine or the attempt is gone.</summary>
public interface IWorker
{
    /// <summary>Gets ready to take messages, so that no worker starts before all can hear it. Refuses work for other kernels.</summary>
    Task PrepareAsync(Assignment assignment);

    /// <summary>
    /// Starts the work if need be. Answers when it ends, or after a moment, and throws what made it fail. Work that nobody watches stops.
    /// </summary>
    Task<WorkerStatus> WatchAsync(string job, Guid attempt);

    Task DeliverAsync(string job, Guid attempt, Parcel parcel);

    /// <summary>The number of exchanges whose messages the worker has delivered, or the largest number if its work has ended.</summary>
    Task<long> CountDeliveredAsync(string job, Guid attempt);

    /// <summary>Returns when no attempt at the job computes or writes here any more.</summary>
    Task StopAsync(string job);
}
