using System.IO.Hashing;
using System.Text;
using Coterie.Formats;

namespace Coterie.Engine.Exclusions;

/// <summary>What a search or a job asks to leave out of its graph. A vertex is excluded if any of the three says so.</summary>
internal sealed record Exclusion(IReadOnlyList<string>? Names, string? Where, int? MaxDegree)
{
    public const string WhereFlag = "--exclude-where";

    /// <summary>The options that are set, as a message names them.</summary>
    public string Flags => string.Join(" or ", new[]
    {
        Names is null ? null : "--exclude",
        Where is null ? null : $"{WhereFlag} {SafeText.Quote(Where)}",
        MaxDegree is null ? null : $"--max-degree {MaxDegree}",
    }.OfType<string>());

    /// <summary>Null if the method excludes nothing.</summary>
    public static Exclusion? Of(SearchMethod method) =>
        method.HasExclusions() ? new(method.Exclude, method.ExcludeWhere, method.MaxDegree) : null;

    /// <inheritdoc cref="Of(SearchMethod)"/>
    public static Exclusion? Of(JobMethod method) =>
        method.HasExclusions() ? new(method.Exclude, method.ExcludeWhere, method.MaxDegree) : null;

    /// <summary>A short text that only equal exclusions share.</summary>
    public string Hash() =>
        Convert.ToHexStringLower(XxHash128.Hash(Encoding.UTF8.GetBytes($"{MaxDegree} {Where?.Length} {Where} {Names}")));
}
