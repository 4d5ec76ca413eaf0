using System.Text.Json;
using static Coterie.Benchmarks.Bench;

namespace Coterie.Benchmarks;

internal static class PartitionQuality
{
    [Part("partitions")]
    public static async Task RunAsync()
    {
        using Server server = await Server.StartAsync();
        Header("Modularity", "louvain", "igraph's", "leiden", "igraph's");
        foreach (string file in new[] { "facebook_combined.txt", "ca-GrQc.txt", "astro-ph.graph.gz" })
        {
            string plain = await PlainEdgesAsync(file);
            await server.ImportAsync("g", plain);
            List<string> cells = [file];
            foreach (string method in new[] { "louvain", "leiden" })
            {
                FinishedJob own = await server.RunJobAsync(3, "g", method);
                JsonElement peer = await PeerAsync(method, plain);
                cells.AddRange(
                    $"{own.Modularity:F4} in {own.Seconds:F2} s",
                    $"{peer.Number("modularity"):F4} in {peer.Number("seconds"):F2} s");
            }

            Row([.. cells]);
        }

        Console.WriteLine();
        Header("NMI with the known groups (communities)", "auto", "Its resolution", "leiden");
        (string Graph, string Truth)[] known =
        [
            (DataSets.Find("data/graphs/football.gml"), DataSets.Find("data/graphs/football.truth.tsv")),
            (DataSets.Find("data/graphs/email-Eu-core.txt"), DataSets.Find("data/graphs/email-Eu-core-department-labels.txt")),
            (await GeneratedAsync("mix3"), TruthOf("mix3")),
            (await GeneratedAsync("mix6"), TruthOf("mix6")),
            (await GeneratedAsync("large"), TruthOf("large")),
        ];
        foreach ((string graph, string truth) in known)
        {
            await server.ImportAsync("g", graph);
            FinishedJob fitted = await server.RunJobAsync("g", "auto");
            FinishedJob plain = await server.RunJobAsync("g", "leiden");
            double resolution = fitted.Detail("resolution");
            Row(
                Path.GetFileNameWithoutExtension(graph),
                await ScoreAsync(fitted, truth),
                $"{resolution:F2}",
                await ScoreAsync(plain, truth));
        }

        async Task<string> ScoreAsync(FinishedJob job, string truth) =>
            $"{(await EvaluateAsync(await server.SaveResultAsync(job.Id), truth)).Number("nmi"):F4} ({job.Communities:N0})";
    }
}
