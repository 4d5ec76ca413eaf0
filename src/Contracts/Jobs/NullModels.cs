namespace Coterie.Contracts.Jobs;

/// <summary>The option <c>--null-model</c>, which the methods that maximise modularity share.</summary>
public static class NullModels
{
    public const string Auto = "auto";
    public const string Bipartite = "bipartite";
    public const string Ordinary = "ordinary";

    internal const string Help = "Where edges fall by chance, for modularity. By default, only between the sides of a two-mode graph.";

    /// <summary>Null for a method without the option.</summary>
    public static string? Of(JobMethod method) => (method as AutoPartition)?.NullModel ?? (method as ModularityMethod)?.NullModel;

    /// <summary>
    /// The method as a job on a two-mode graph stores it. Its null model is then a newer option that is set,
    /// so kernels that know only the ordinary one refuse the job.
    /// </summary>
    public static JobMethod ForTwoSides(JobMethod method) => method switch
    {
        AutoPartition { NullModel: Auto } auto => auto with { NullModel = Bipartite },
        ModularityMethod { NullModel: Auto } modularity => modularity with { NullModel = Bipartite },
        _ => method,
    };
}
