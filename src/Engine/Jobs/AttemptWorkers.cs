using Coterie.Contracts.Calls;
using Coterie.Contracts.Workers;
using Coterie.Engine.Hosting;

namespace Coterie.Engine.Jobs;

/// <summary>
/// The workers of one attempt, as its coordinator sees them. Once started, each has one question open, and is asked again when it
/// has answered.
/// </summary>
internal sealed class AttemptWorkers(Assignment assignment, IPeers peers)
{
    private readonly IWorker[] _workers = Array.ConvertAll(assignment.Team, peers.Worker);
    private readonly WorkerStatus?[] _statuses = new WorkerStatus?[assignment.Team.Length];
    private Dictionary<Task, int> _rankOfQuestion = [];

    public bool HasEnded => _rankOfQuestion.Count == 0;

    /// <summary>The leader's last report, with the bytes of all workers. Null before its first.</summary>
    public WorkerStatus? Status =>
        _statuses[0] is { } leader ? leader with { BytesSent = _statuses.Sum(status => status?.BytesSent ?? 0) } : null;

    /// <summary>Has each reserve its memory. None begins to work yet.</summary>
    public Task PrepareAsync() => Task.WhenAll(_workers.Select(worker => worker.PrepareAsync(assignment)));

    public void Start() => _rankOfQuestion = Enumerable.Range(0, _workers.Length).ToDictionary(Ask);

    public Task StopAsync() => Task.WhenAll(_workers.Select(worker => worker.StopAsync(assignment.Job)));

    /// <summary>Gives the interruption, or else the first question that has its answer.</summary>
    public Task<Task> WaitAsync(Task interruption) => Task.WhenAny([interruption, .. _rankOfQuestion.Keys]);

    /// <summary>False if this is no question. Throws if the worker has failed.</summary>
    public async Task<bool> TryTakeAnswerAsync(Task question)
    {
        if (!_rankOfQuestion.Remove(question, out int rank))
        {
            return false;
        }

        WorkerStatus status = await (Task<WorkerStatus>)question;
        _statuses[rank] = status;
        if (!status.HasEnded)
        {
            _rankOfQuestion[Ask(rank)] = rank;
        }

        return true;
    }

    private Task Ask(int rank)
    {
        Task question = _workers[rank].WatchAsync(assignment.Job, assignment.Attempt);
        question.Forget();
        return question;
    }
}
