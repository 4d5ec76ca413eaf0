using Coterie.Algorithms.Teamwork;
using Coterie.Contracts.Workers;
using Coterie.Engine.Hosting;

namespace Coterie.Engine.Workers;

/// <summary>One worker's part in building a community index. The leader hands the index to its own engine, which stores it.</summary>
internal sealed class IndexRun(Assignment assignment, int rank, EngineContext engine) : WorkerRun(assignment, rank, engine)
{
    public override bool WantsCheckpoint(bool atPhaseBoundary) => false;

    public override void SaveCheckpoint(Bundle state) => throw new NotSupportedException("An index is built without checkpoints.");

    protected override async Task<StoredResult?> WorkAsync()
    {
        if (await Engine.Indexes.ComputeAsync(Assignment.Content, Graph, this, Team, Cancellation) is { } index)
        {
            Engine.Indexes.HandOver(Attempt, index);
        }

        return null;
    }
}
