namespace Coterie;

/// <summary>What a picture of a job's result needs, in a size that does not grow with the graph.</summary>
/// <param name="Levels">All of them, or some hundreds with the first, the last and the one shown.</param>
/// <param name="Communities">The largest, without their members.</param>
public sealed record CommunityMap(
    string Method, double Seconds, JobDetails Details, int Vertices, int Level, MapLevel[] Levels, Community[] Communities, Survey Survey);

public sealed record MapLevel(int Level, int Communities, double? Modularity);
