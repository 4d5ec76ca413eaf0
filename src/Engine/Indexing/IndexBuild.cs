using Coterie.Algorithms;
using Coterie.Algorithms.Indexing;
using Coterie.Algorithms.Teamwork;
using Coterie.Engine.Budget;
using Coterie.Engine.Graphs;

namespace Coterie.Engine.Indexing;

/// <summary>One building of an index, as its kernel and its watchers see it. It takes no checkpoints.</summary>
internal sealed class IndexBuild : IJobHost
{
    /// <summary>Names the attempt under way, and the job memory that it holds.</summary>
    public Guid Attempt { get; set; } = Guid.NewGuid();

    /// <summary>What the leader of a team has handed over.</summary>
    public CommunityIndex? Outcome { get; set; }

    public JobProgress Progress { get; private set; } = new("starting", 0);

    /// <summary>Set before the kernel runs on one engine alone.</summary>
    public OrderedGraph Graph { private get; set; } = null!;

    public IGraphView OpenGraph() => Graph.Open();

    public int[] ShareOut(int parts) => Graph.ShareOut(parts);

    public void Report(string phase, double fraction) => Progress = new(phase, Math.Clamp(fraction, Progress.Fraction, 0.99));

    public void Note(string note)
    {
        // The notes are for the user of a job.
    }

    public void Reserve(long bytes) => throw new NotSupportedException("The index needs no memory beyond its estimate.");

    public void CollectGarbage() => HeapRoom.CollectBetweenSteps();

    public bool WantsCheckpoint(bool atPhaseBoundary) => false;

    public void SaveCheckpoint(Bundle state) => throw new NotSupportedException("The index wants no checkpoint.");
}
