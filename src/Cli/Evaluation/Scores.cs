namespace Coterie.Cli.Evaluation;

/// <summary>The means over the searches whose seeds are in a known group.</summary>
/// <param name="Searches">How many those are.</param>
internal sealed record SearchScores(double F1, double Precision, double Recall, int Searches, int WithoutGroup, int Failed);

/// <param name="Nmi">Null, as the two adjusted scores are, unless both the result and the groups are partitions.</param>
/// <param name="Ami">It is last so that the released columns of CSV keep their places.</param>
internal sealed record CommunityScores(
    double F1, double OverlappingNmi, double? Nmi, double? Ari, int Communities, int Groups, int Vertices, double? Ami);
