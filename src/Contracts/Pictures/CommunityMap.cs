namespace Coterie;

/// <summary>What a picture of a job's result needs, in a size that does not grow with the graph.</summary>
/// <param name="Levels">All of them, or some hundreds with the first, the last and the one shown.</param>
/// <param name="Communities">The largest, without their members.</param>
public sealed record CommunityMap(
    string Method, double Seconds, JobDetails Details, int Vertices, int Level, MapLevel[] Levels, Community[] Communities, Survey Survey);

/// <param name="Modularity">At the job's own resolution.</param>
public sealed record MapLevel(int Level, int Communities, double? Modularity)
{
    /// <summary>The modularity at resolution 1.</summary>
    public double? StandardModularity { get; init; }
}
