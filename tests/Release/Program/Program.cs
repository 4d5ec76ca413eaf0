using System.Text;
using Coterie;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Serialization;

// Uses every kind of record and call that release 0.1.109 has, and prints what does not change from run to run.

HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
builder.Services.AddCoterieClient(options => options.Gateways.Add(args[1]));
using IHost host = builder.Build();
await host.StartAsync();
CoterieClient coterie = host.Services.GetRequiredService<CoterieClient>();

await using FileStream file = File.OpenRead(args[0]);
Graph graph = await coterie.ImportAsync("club", file, new ReadingOptions { InputFormat = "edges" }, new Progress<ImportProgress>());
Console.WriteLine($"{graph.Info.Vertices} {graph.Info.Edges} {graph.Info.Degrees}");

SearchMethod[] searches =
[
    new Auto(), new PageRank { Damping = 0.8 }, new QuasiClique { Alpha = 0.5 }, new Rnn(), new RankGain(), new RankGainPlus(),
    new AlphaBeta(), new LShell(), new Layers { MaxLayers = 2, Runs = 2 },
];
foreach (SearchMethod method in searches)
{
    SearchResult found = await graph.FindCommunityAsync("1", method);
    Console.WriteLine($"{found.Method} {found.Details.GetType().Name} {found.Size}");
}

await foreach (SearchOutcome outcome in graph.FindCommunitiesAsync(["2", "nobody"]))
{
    Console.WriteLine($"{outcome.Seeds[0]} {outcome.Result?.Status} {outcome.Error?.Code}");
}

JobMethod[] jobs =
[
    new AutoPartition(), new Leiden(), new Louvain { Resolution = 2 }, new GirvanNewman(), new GreedyModularity(), new ComTector(),
    new BigClam { Communities = 2 }, new Agm { Communities = 2 }, new AlphaBetaCores { Describe = true },
];
foreach (JobMethod method in jobs)
{
    JobResult result = await graph.DetectAsync(method);
    Console.WriteLine($"{result.Method} {result.Modularity:F4} {result.Communities.Count}");
    Console.WriteLine($"{method} {(method is AutoPartition ? null : result.Details)}");
}

Job tree = await graph.StartJobAsync(new GreedyModularity());
Console.WriteLine($"{(await tree.WaitAsync()).State} {tree.Info.Options} {await tree.ReadDendrogramAsync().FirstAsync()}");

Job first = await graph.StartJobAsync(new Leiden());
await first.WaitAsync();
Graph edited = await coterie.EditAsync("club", new() { AddEdges = [new("1", "new", 2)] }, precondition: Precondition.IsLatest(graph.Info));
Console.WriteLine($"{await edited.ReadEdgesAsync().LastAsync()} {(await coterie.ListVersionsAsync("club")).Count}");
Console.WriteLine((await edited.DetectAsync(new Leiden { From = first.Id })).Details.Changes?.ChangedVertices);

Graph described = await coterie.SetAttributesAsync("club", new MemoryStream(Encoding.UTF8.GetBytes("vertex,age\n1,30.5\n2,41\n")));
Console.WriteLine($"{described.Info.Attributes[0]} {(await described.ReadAttributesAsync().FirstAsync()).Values["age"]}");

// The grain contracts, and a type of the program's own whose generated serializer uses Coterie's.
IGrainFactory grains = host.Services.GetRequiredService<IGrainFactory>();
GraphLease lease = await grains.GetGrain<IGraphGrain>("club").LeaseAsync(graph.Info.Id, 1);
SearchReply reply = await grains.GetGrain<ISearchGrain>("any").SearchAsync(new(lease, new LShell(), new[] { new[] { "1" } }));
Serializer serializer = host.Services.GetRequiredService<Serializer>();
Saved? saved = serializer.Deserialize<Saved>(serializer.SerializeToArray(new Saved(reply.Outcomes[0].Result!)));
Console.WriteLine($"{saved?.Result.Size} {(await coterie.GetClusterAsync()).Silos.Count}");

await coterie.DeleteJobAsync(first.Id);
await coterie.DeleteGraphAsync("club");
try
{
    await coterie.GetGraphAsync("club");
}
catch (CoterieException error)
{
    Console.WriteLine($"{error.Code} {error.Message}");
}

await host.StopAsync();
Console.WriteLine("done");

[GenerateSerializer, Alias("saved")]
internal sealed record Saved([property: Id(0)] SearchResult Result);
