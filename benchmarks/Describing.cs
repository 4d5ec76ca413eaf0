using System.Text.Json;
using static Coterie.Benchmarks.Bench;

namespace Coterie.Benchmarks;

internal static class Describing
{
    // Scores the same communities, and compares the scores of their central members.
    private const string Peer = """
        import igraph, json, sys, time
        graph = igraph.Graph.Read_Edgelist(sys.argv[1], directed=False).simplify()
        result = json.load(open(sys.argv[2]))
        centrality = sys.argv[3]
        score = getattr(igraph.Graph, {"eigenvector": "eigenvector_centrality"}.get(centrality, centrality))
        seconds = difference = 0
        for community in result["communities"]:
            members = sorted(map(int, community["members"]))
            start = time.perf_counter()
            scores = score(graph.induced_subgraph(members))
            seconds += time.perf_counter() - start
            of = dict(zip(members, scores))
            for name, own in zip(community["central"], community["centralities"]):
                difference = max(difference, abs(of[int(name)] - own))
        print(json.dumps({"seconds": seconds, "difference": difference}))
        """;

    [Part("describe")]
    public static async Task RunAsync()
    {
        string medium = await GeneratedAsync("medium");
        string result = Scratch("described.json");
        using Server server = await Server.StartAsync();
        await server.ImportAsync("medium", medium);

        // A small difference would drown in the compiling of a new server.
        await server.RunJobAsync(8, "medium", "leiden", ",\"describe\":true");
        double plain = (await server.RunJobAsync(5, "medium", "leiden")).Seconds;
        Header($"On `medium`, after {plain:F2} s of leiden", "Coterie adds", "igraph", "Times as fast", "Largest difference");
        foreach (string centrality in new[] { "degree", "pagerank", "eigenvector", "closeness", "betweenness" })
        {
            string options = $",\"describe\":true,\"centrality\":\"{centrality}\",\"centralitySamples\":1000000";
            FinishedJob job = await server.RunJobAsync(centrality == "betweenness" ? 1 : 3, "medium", "leiden", options);
            await server.RunAsync("jobs", "result", job.Id, "-o", result);
            JsonElement peer =
                JsonElement.Parse(await Bench.RunAsync("/usr/bin/python3", "-c", Peer, medium, result, centrality));
            double own = job.Seconds - plain;
            double theirs = peer.Number("seconds");
            Row(
                centrality,
                $"{own:F2} s",
                $"{theirs:F2} s",
                own < plain / 5 ? "within the noise" : $"{theirs / own:F1}",
                $"{peer.Number("difference"):0.#e0}");
        }
    }
}
