using System.Globalization;
using Coterie.Contracts.Jobs;
using Coterie.Formats;

namespace Coterie.Engine.Jobs;

/// <summary>The community that <see cref="JobMethod.Within"/> names.</summary>
/// <param name="Level">Null for the one that the job shows.</param>
internal sealed record CommunityAddress(string Job, int? Level, int Id)
{
    public static CommunityAddress Parse(string text) => text.Split(':') switch
    {
        [var job, var id] when ParseNumber(id) is { } community => new(JobId.Checked(job), null, community),
        [var job, var level, var id] when (ParseNumber(level), ParseNumber(id)) is ({ } depth, { } community) =>
            new(JobId.Checked(job), depth, community),
        _ => throw new CoterieException(
            ErrorCodes.InvalidOption, $"--within takes JOB:ID or JOB:LEVEL:ID, as in 7a832241b32e2ba6:0, and not {SafeText.Quote(text)}."),
    };

    private static int? ParseNumber(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : null;
}
