using static Coterie.Benchmarks.Bench;

namespace Coterie.Benchmarks;

internal static class GeneratorSpeed
{
    [Part("generators")]
    public static async Task RunAsync()
    {
        string medium = await GeneratedAsync("medium");
        Header("`coterie generate`", "Time", "Peak memory", "igraph", "Its time", "Times as fast");
        await CompareAsync(
            "birth-death --steps 1e7 --birth 1",
            "Barabasi",
            "g = igraph.Graph.Barabasi(10**7 + 1, 1, outpref=True, zero_appeal=0)");
        await CompareAsync("regular --vertices 1e6 --degree 10", "K_Regular", "g = igraph.Graph.K_Regular(10**6, 10)");
        await CompareAsync(
            $"configuration {medium}",
            "rewire",
            $"g = igraph.Graph.Read_Edgelist('{medium}', directed=False); g.rewire(10 * g.ecount())");
    }

    /// <summary>The models that igraph does not have.</summary>
    [Part("large-generators")]
    public static async Task RunLargeAsync()
    {
        Header("`coterie generate`", "Time", "Peak memory");
        string[] models = ["birth-death --steps 1e7", "agm --vertices 1e6", "planted --vertices 1e6", "planted --vertices 1.01e7"];
        foreach (string model in models)
        {
            (double seconds, double megabytes) = await GenerateAsync(model);
            Row($"`{model}`", $"{seconds:F1} s", $"{megabytes:F0} MB");
        }
    }

    private static async Task CompareAsync(string model, string function, string script)
    {
        (double seconds, double megabytes) = await GenerateAsync(model);
        string output = Scratch("generated.edges");
        double peer = await TimeAsync(
            1, () => Bench.RunAsync("/usr/bin/python3", "-c", $"import igraph; {script}; g.write_edgelist('{output}')"));
        File.Delete(output);
        string shown = model.Replace(Folder + "/", "", StringComparison.Ordinal);
        Row($"`{shown}`", $"{seconds:F1} s", $"{megabytes:F0} MB", function, $"{peer:F1} s", $"{peer / seconds:F1}");
    }

    private static async Task<(double Seconds, double Megabytes)> GenerateAsync(string model)
    {
        (double, double) cost = await JobSpeed.MeasureAsync(["generate", .. model.Split(' '), "-o", Scratch("generated.edges")]);
        File.Delete(Scratch("generated.edges"));
        return cost;
    }
}
