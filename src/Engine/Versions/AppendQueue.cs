using Coterie.Contracts.Graphs;
using Coterie.Contracts.Storage;

namespace Coterie.Engine.Versions;

/// <summary>An append that waits for its commit.</summary>
internal sealed class WaitingAppend(RowBatch rows, WriteRequest request)
{
    public RowBatch Rows => rows;

    public WriteRequest Request => request;

    public RequestKey Key => request.Key!;

    /// <summary>Null if the rows were read for an earlier import.</summary>
    public TaskCompletionSource<GraphInfo?> Outcome { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public bool IsOpen => !Outcome.Task.IsCompleted;

    /// <summary>A row costs as much as a change of an edit.</summary>
    public EditSize Size => new(rows.Rows.Length, rows.Names.Length);

    /// <summary>Whether it asks for a certain latest version, which no other append may then share with it.</summary>
    public bool IsConditional => request.Precondition is { IfMatch: not null } or { IfNoneMatch: not null };
}

/// <summary>The appends of one graph in the order of their arrival. Those that wait while one commit is made share the next.</summary>
internal sealed class AppendQueue
{
    private static readonly TimeSpan LongestGathering = TimeSpan.FromMilliseconds(10);

    private readonly Queue<WaitingAppend> _waiting = [];
    private TaskCompletionSource? _gathered;
    private int _callers;

    public int Count => _waiting.Count;

    public void Add(WaitingAppend append)
    {
        _waiting.Enqueue(append);
        if (Count >= _callers)
        {
            _gathered?.TrySetResult();
        }
    }

    /// <summary>Counts the callers at the end of a commit: those that it answers, and those that have come meanwhile.</summary>
    public void NoteCommit(int answered) => _callers = answered + Count;

    /// <summary>
    /// Waits a moment for as many callers as there were at the last commit. Otherwise the first to come back would take a commit for
    /// itself. A lone caller never waits.
    /// </summary>
    public async Task GatherAsync()
    {
        if (Count < _callers)
        {
            _gathered = new(TaskCreationOptions.RunContinuationsAsynchronously);
            await Task.WhenAny(_gathered.Task, Task.Delay(LongestGathering));
        }
    }

    /// <summary>The first, and as many after it as can share its version.</summary>
    public List<WaitingAppend> TakeGroup(int mostRows)
    {
        WaitingAppend first = _waiting.Dequeue();
        List<WaitingAppend> group = [first];
        HashSet<string> keys = [first.Key.Key];
        long rows = first.Rows.Rows.Length;
        while (!first.IsConditional && _waiting.TryPeek(out WaitingAppend? next))
        {
            // A repeat of a key waits for the next group, and finds the outcome of the first there.
            rows += next.Rows.Rows.Length;
            bool hasSameRule = next.Rows.Repeats == first.Rows.Repeats && next.Rows.Weighted == first.Rows.Weighted;
            bool hasSameOwner = next.Request.Owner == first.Request.Owner;
            if (next.IsConditional || !hasSameRule || !hasSameOwner || rows > mostRows || !keys.Add(next.Key.Key))
            {
                break;
            }

            group.Add(_waiting.Dequeue());
        }

        return group;
    }
}
