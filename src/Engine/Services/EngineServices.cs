using Coterie.Contracts.Calls;
using Coterie.Contracts.Options;
using Coterie.Engine.Budget;
using Coterie.Engine.Comparing;
using Coterie.Engine.Edits;
using Coterie.Engine.Export;
using Coterie.Engine.Graphs;
using Coterie.Engine.Hosting;
using Coterie.Engine.Import;
using Coterie.Engine.Pictures;
using Coterie.Engine.Results;
using Coterie.Engine.Searches;
using Coterie.Engine.Tables;

namespace Coterie.Engine.Services;

/// <summary>
/// One engine, put together: the parts that hold no record of their own, and the handles through which callers use them.
/// A host makes one of these, and one instance of each stateful part.
/// </summary>
public sealed class EngineServices : IDisposable
{
    public EngineServices(EngineSettings settings, EngineHost host)
    {
        OptionSet.Validate(settings);
        Context = new(settings, host);
        Gate = new(Context.Budget, settings, Context.Logger);
        Tickets = new(Context.Budget);
        ImportSlots = new(settings, Context.Instruments);
        Content = new(Context.Opener, settings);
        Searches = new(Context);
        Results = new(Context);
        Pictures = new(Context.Opener, Results, Context.Peers);
        Exporter = new(Context, Results);
    }

    public EngineContext Context { get; }

    public RequestGate Gate { get; }

    public EditTickets Tickets { get; }

    public ImportSlots ImportSlots { get; }

    public ContentReader Content { get; }

    public SearchEngine Searches { get; }

    public ResultReader Results { get; }

    public PictureReader Pictures { get; }

    public Exporter Exporter { get; }

    public JobComparer Comparer => new(Context, Results);

    public TableReader Tables => new(Context, Results);

    /// <summary>A handle whose searches and reads all run in this engine.</summary>
    public Graph Open(GraphInfo version) => new(version, new EngineGraph(version, this, Content));

    public Job Open(JobInfo job) => new(job, new EngineJob(job, this));

    /// <summary>What a job that has succeeded has worked on, to be exported: its version of the graph, or a subgraph of that.</summary>
    public Task<Graph> OpenForExportAsync(JobInfo job, CancellationToken cancellation) => Retry.Transient.RunAsync(
        async () =>
        {
            GraphInfo version = await Context.Peers.Graph(job.Graph).GetAsync(job.Version);
            if (await Context.Peers.Job(job.Id).GetResultAsync() is not { Scope: { } stored })
            {
                return Open(version);
            }

            Scope scope = await Context.Opener.ReadScopeAsync(stored);
            GraphInfo part = version with { Vertices = scope.Count, Edges = scope.Edges, Degrees = scope.SummarizeDegrees() };
            return new(part, new EngineGraph(part, this, new(Context.Opener, Context.Settings, stored)));
        },
        cancellation);

    public SiloInfo Describe(string address) =>
        new(address, Searches.Searches, Context.Cache.Bytes, Searches.Queued, GC.GetTotalAllocatedBytes())
        {
            Holds = Searches.DescribeShards(),
        };

    public void Dispose()
    {
        Searches.Dispose();
        ImportSlots.Dispose();
        Gate.Dispose();
    }
}
