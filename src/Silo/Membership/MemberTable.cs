using System.Collections.Immutable;
using System.Globalization;
using StackExchange.Redis;

namespace Coterie.Silo.Membership;

/// <summary>The membership table at one moment. Its version only rises, and so does a silo's status, unless Redis loses writes.</summary>
/// <param name="Rows">By the silos' addresses.</param>
internal sealed record MemberTable(int Version, ImmutableDictionary<string, MemberRow> Rows)
{
    public const string VersionField = "Version";

    public static MemberTable Empty { get; } = new(0, []);

    public static MemberTable Parse(HashEntry[] fields) => new(
        (int)Array.Find(fields, field => field.Name == VersionField).Value,
        fields.Where(field => field.Name != VersionField)
            .ToImmutableDictionary(field => field.Name.ToString(), field => MemberRow.Parse(field.Value!)));

    /// <summary>The rows of an earlier table that this one should have and has not. A dead silo's may have been cleared away.</summary>
    public ImmutableDictionary<string, MemberRow> FindLost(MemberTable earlier) => earlier.Rows
        .Where(row => Rows.TryGetValue(row.Key, out MemberRow? now)
            ? now.Status < row.Value.Status
            : row.Value.Status != SiloStatus.Dead || Version < earlier.Version)
        .ToImmutableDictionary();

    /// <summary>
    /// Whether the cluster has gone on without a silo of the earlier table: it was voted dead, or others have started a
    /// new table.
    /// </summary>
    public bool Excludes(string silo, MemberTable earlier)
    {
        if (Rows.TryGetValue(silo, out MemberRow? row))
        {
            return row.Status == SiloStatus.Dead;
        }

        // An old snapshot lacks the silo too, but has no younger one.
        return earlier.Rows.TryGetValue(silo, out MemberRow? own) && (Version >= earlier.Version || Rows.Any(other =>
            other.Value.Status == SiloStatus.Active && other.Value.StartTime > own.StartTime && !earlier.Rows.ContainsKey(other.Key)));
    }

    public MembershipTableData ToData()
    {
        string tag = Version.ToString(CultureInfo.InvariantCulture);
        return new([.. Rows.Values.Select(row => Tuple.Create(row.ToEntry(), tag))], new(Version, tag));
    }
}
