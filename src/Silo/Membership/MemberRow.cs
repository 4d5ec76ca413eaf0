using System.Text.Json;
using System.Text.Json.Serialization;
using Coterie.Stores.S3;

namespace Coterie.Silo.Membership;

/// <summary>
/// A silo's entry in the membership table, in the JSON of Orleans's Redis provider, with which .NET clients and earlier
/// releases read it.
/// </summary>
internal sealed record MemberRow(
    MemberRow.Address SiloAddress,
    SiloStatus Status,
    MemberRow.Vote[]? SuspectTimes,
    int ProxyPort,
    string HostName,
    string SiloName,
    string? RoleName,
    DateTime StartTime,
    DateTime IAmAliveTime)
{
    /// <summary>What a silo with <c>--blocks</c> gives as its role. Every release keeps that field when it rewrites an entry.</summary>
    public static string RoleFor(S3Address blocks) => $"blocks in {blocks}";

    public static MemberRow Parse(string json) => JsonSerializer.Deserialize(json, MemberJson.Default.MemberRow)!;

    public static MemberRow Of(MembershipEntry entry) => new(
        Address.Of(entry.SiloAddress),
        entry.Status,
        entry.SuspectTimes?.Select(vote => new Vote(Address.Of(vote.Item1), vote.Item2)).ToArray(),
        entry.ProxyPort,
        entry.HostName,
        entry.SiloName,
        entry.RoleName,
        entry.StartTime,
        entry.IAmAliveTime);

    public string ToJson() => JsonSerializer.Serialize(this, MemberJson.Default.MemberRow);

    public MembershipEntry ToEntry() => new()
    {
        SiloAddress = SiloAddress.Parse(),
        Status = Status,
        SuspectTimes = SuspectTimes?.Select(vote => Tuple.Create(vote.Voter.Parse(), vote.Time)).ToList(),
        ProxyPort = ProxyPort,
        HostName = HostName,
        SiloName = SiloName,
        RoleName = RoleName,
        StartTime = StartTime,
        IAmAliveTime = IAmAliveTime,
    };

    internal sealed record Address([property: JsonPropertyName("SiloAddress")] string Text)
    {
        public static Address Of(SiloAddress silo) => new(silo.ToParsableString());

        public SiloAddress Parse() => Orleans.Runtime.SiloAddress.FromParsableString(Text);
    }

    internal sealed record Vote([property: JsonPropertyName("Item1")] Address Voter, [property: JsonPropertyName("Item2")] DateTime Time);
}

[JsonSerializable(typeof(MemberRow))]
internal sealed partial class MemberJson : JsonSerializerContext;
