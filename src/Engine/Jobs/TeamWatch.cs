using Coterie.Contracts.Calls;
using Coterie.Contracts.Workers;
using Coterie.Engine.Hosting;

namespace Coterie.Engine.Jobs;

/// <summary>Follows the workers of one attempt. Each has one question open, and is asked again when it has answered.</summary>
internal sealed class TeamWatch
{
    private readonly Assignment _assignment;
    private readonly IWorker[] _workers;
    private readonly WorkerStatus?[] _statuses;
    private readonly Dictionary<Task, int> _rankOfQuestion;

    public TeamWatch(Assignment assignment, IWorker[] workers)
    {
        _assignment = assignment;
        _workers = workers;
        _statuses = new WorkerStatus?[workers.Length];
        _rankOfQuestion = Enumerable.Range(0, workers.Length).ToDictionary(Ask);
    }

    public bool HasEnded => _rankOfQuestion.Count == 0;

    /// <summary>The leader's last report, with the bytes of all workers. Null before its first.</summary>
    public WorkerStatus? Status =>
        _statuses[0] is { } leader ? leader with { BytesSent = _statuses.Sum(status => status?.BytesSent ?? 0) } : null;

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
        Task question = _workers[rank].WatchAsync(_assignment.Job, _assignment.Attempt);
        question.Forget();
        return question;
    }
}
