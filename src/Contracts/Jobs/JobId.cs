using System.Security.Cryptography;
using System.Text;
using Coterie.Contracts.Graphs;

namespace Coterie.Contracts.Jobs;

public static class JobId
{
    private const int Length = 16;

    /// <summary>The same key names the same job, so a repeated request finds the job that it has made.</summary>
    public static string For(Guid graph, string? idempotencyKey)
    {
        if (idempotencyKey is null)
        {
            return RandomNumberGenerator.GetHexString(Length, lowercase: true);
        }

        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes($"{graph:N}/{IdempotencyKey.Checked(idempotencyKey)}"));
        return Convert.ToHexStringLower(hash)[..Length];
    }

    public static string Checked(string id) => id.Length == Length && id.All(char.IsAsciiHexDigitLower) ? id : throw new CoterieException(
        ErrorCodes.UnknownJob, $"There is no such job; a job's id has {Length} hexadecimal digits, as 'coterie jobs list' shows.");
}
