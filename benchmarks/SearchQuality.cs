using static Coterie.Benchmarks.Bench;

namespace Coterie.Benchmarks;

/// <summary>
/// Mean F1 with the seed's known group: from every vertex of the public graphs, and from vertices 1 to 200 of the
/// generated ones.
/// </summary>
internal static class SearchQuality
{
    private static readonly string[] Methods = ["auto", "pagerank", "alpha-beta", "rnn", "layers", "l-shell"];
    private static readonly string[] MethodsOfNetworKit = ["nibble", "clique-tce"];

    private static readonly (string Name, string? Graph, string? Truth)[] Suite =
    [
        ("karate", "karate.gml", "karate.truth.tsv"),
        ("dolphins", "dolphins.gml", "dolphins.truth.tsv"),
        ("football", "football.gml", "football.truth.tsv"),
        ("polbooks", "polbooks.gml", "polbooks.truth.tsv"),
        ("email-Eu-core", "email-Eu-core.txt", "email-Eu-core-department-labels.txt"),
        ("facebook-ego-0", "facebook-ego-0.edges", "facebook-ego-0.circles"),
        ("mix3", null, null),
        ("mix5", null, null),
        ("mix6", null, null),
    ];

    [Part("quality")]
    public static async Task RunAsync()
    {
        using Server server = await Server.StartAsync();
        Dictionary<string, List<double>> scores =
            Methods.Concat(MethodsOfNetworKit).ToDictionary(method => method, _ => new List<double>());
        foreach ((string name, string? graph, string? truth) in Suite)
        {
            string file = graph is null ? await GeneratedAsync(name) : DataSets.Find("data/graphs/" + graph);
            string result = Scratch("quality.jsonl");
            string groups = truth is null ? TruthOf(name) : DataSets.Find("data/graphs/" + truth);
            string? seeds = graph is null ? Seeds(Enumerable.Range(1, 200)) : null;
            string[] each = seeds is null ? ["--each-vertex"] : ["--each", seeds];
            await server.ImportAsync(name, file);
            foreach (string method in Methods)
            {
                await server.RunAsync(["local", name, .. each, "--method", method, "-o", result]);
                await ScoreAsync(method);
            }

            foreach (string method in MethodsOfNetworKit)
            {
                await SearchWithNetworKitAsync(method, file, result, seeds);
                await ScoreAsync(method);
            }

            async Task ScoreAsync(string method) => scores[method].Add((await EvaluateAsync(result, groups, "--graph", file)).Number("f1"));
        }

        Header(["Method", .. Suite.Select(graph => graph.Name), "mean"]);
        foreach ((string method, List<double> f1) in scores)
        {
            Row([method, .. f1.Select(score => $"{score:F2}"), $"{f1.Average():F3}"]);
        }
    }
}
