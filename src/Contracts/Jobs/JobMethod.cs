using Coterie.Contracts.Jobs;
using Coterie.Contracts.Options;

namespace Coterie;

/// <summary>A way to find the communities of a whole graph, with its options. These are the options that all ways share.</summary>
[GenerateSerializer, Immutable, Alias("coterie.job-method")]
public abstract record JobMethod
{
    private protected JobMethod()
    {
    }

    [Id(0), Option("Decides ties and orders. The same value gives the same answer.")]
    public long RandomSeed { get; init; }

    [Id(1)]
    [Option(
        "The level that the result shows unless asked for another, from 0 for the finest. By default, the method's answer.",
        AtLeast = 0)]
    public int? Level { get; init; }

    [Id(9), Option("The result shows every level unless asked for one. On the command line, also --level all.", Kernels = 3)]
    public bool AllLevels { get; init; }

    [Id(20)]
    [Option("Only the members of this community of an earlier job on the graph, as JOB:ID or JOB:LEVEL:ID.", Kernels = 3)]
    public string? Within { get; init; }

    [Id(21), Option(ExclusionHelp.Names, Kernels = 3)]
    public IReadOnlyList<string>? Exclude { get; init => field = NameList.Of(value); }

    [Id(22), Option(ExclusionHelp.Where, Kernels = 3)]
    public string? ExcludeWhere { get; init; }

    [Id(23), Option(ExclusionHelp.Degree, AtLeast = 0, Kernels = 3)]
    public int? MaxDegree { get; init; }

    [Id(40), Option(JobLabel.Help, MaxLength = JobLabel.MaxLength, Kernels = 3)]
    public string? Label { get; init; }

    [Id(41)]
    [Option("The job fails once it has run for this long, not counting its waits.", Above = 0, AtMost = Retention.Longest, Kernels = 3)]
    public TimeSpan? TimeLimit { get; init; }

    [Id(42)]
    [Option("The job is deleted with its result this long after it has ended.", Above = 0, AtMost = Retention.Longest, Kernels = 3)]
    public TimeSpan? KeepFor { get; init; }

    /// <summary>Changing any of the options that follow has the same effect.</summary>
    [Id(10), Option("Give each community its central members, its key attributes and a name.")]
    public bool Describe { get; init; }

    [Id(11)]
    [Option(
        "What makes a member central within its community. Betweenness and closeness ignore weights.",
        Choices = ["degree", "betweenness", "pagerank", "closeness", "eigenvector"])]
    public string Centrality { get; init; } = DescribingDefaults.Centrality;

    [Id(12)]
    [Option("The central members end at the first drop in centrality of more than this share of what is left.", AtLeast = 0, Below = 1)]
    public double CentralityGap { get; init; } = DescribingDefaults.Gap;

    [Id(13), Option("The most sources of shortest paths in a community. By default, as many as a few seconds allow.", AtLeast = 1)]
    public int? CentralitySamples { get; init; }

    [Id(14), Option("A value of the central members is a key if more than this share of the community has it.", AtLeast = 0, Below = 1)]
    public double MinShare { get; init; } = DescribingDefaults.MinShare;

    [Id(15), Option("The central members' mean is a key if it is within this share of the community's mean.", AtLeast = 0)]
    public double MaxDeviation { get; init; } = DescribingDefaults.MaxDeviation;

    /// <summary>Whether the job describes its communities, because it is asked to or because an option for that is set.</summary>
    public bool WillDescribe() =>
        Describe
        || Centrality != DescribingDefaults.Centrality
        || CentralityGap != DescribingDefaults.Gap
        || CentralitySamples is not null
        || MinShare != DescribingDefaults.MinShare
        || MaxDeviation != DescribingDefaults.MaxDeviation;

    /// <summary>Whether any option is set that leaves vertices out of the graph.</summary>
    public bool HasExclusions() => Exclude is not null || ExcludeWhere is not null || MaxDegree is not null;

    public sealed override string ToString() => RecordText.OfMethod(this);

    private static class DescribingDefaults
    {
        public const string Centrality = "degree";
        public const double Gap = 0.1;
        public const double MinShare = 0.5;
        public const double MaxDeviation = 0.25;
    }
}

/// <summary>
/// The figures that belong to a job's method. Those of other methods are null. Each method declares its own beside its
/// options.
/// </summary>
[GenerateSerializer, Immutable, Alias("coterie.job-details")]
public sealed partial record JobDetails
{
    private static readonly string[] Released =
    [
        nameof(Cliques), nameof(Kernels), nameof(Changes), nameof(Resolution), nameof(SettledRuns), nameof(DistinctSets),
        nameof(LogLikelihood), nameof(Background), nameof(Threshold),
    ];

    /// <summary>The resolution that was asked for, or that <see cref="AutoPartition"/> has fitted.</summary>
    [Id(0)]
    public double? Resolution { get; init; }

    /// <summary>A figure that is newer than 0.1.109 appears only where the method has it.</summary>
    public override string ToString() =>
        RecordText.Of(this, property => Released.Contains(property.Name) || property.GetValue(this) is not null);
}
