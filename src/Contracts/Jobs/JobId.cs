using System.Security.Cryptography;
using System.Text;
using Coterie.Contracts.Graphs;

namespace Coterie.Contracts.Jobs;

public static class JobId
{
    private const int Length = 16;

    /// <summary>The same key names the same job, so a repeated request finds the job that it has made.</summary>
    public static string For(Guid graph, string? idempotencyKey) =>
        idempotencyKey is null ? Draw() : Derive($"{graph:N}/{IdempotencyKey.Checked(idempotencyKey)}");

    /// <summary>The id of the job that an access key submits under an id of its own choice.</summary>
    public static string ForKey(string keyName, string chosenId) => Derive($"{chosenId} of {keyName}");

    public static bool IsValid(string id) => id.Length == Length && id.All(char.IsAsciiHexDigitLower);

    public static string Checked(string id) => IsValid(id) ? id : throw new CoterieException(
        ErrorCodes.UnknownJob, $"There is no such job; a job's id has {Length} hexadecimal digits, as 'coterie jobs list' shows.");

    public static CoterieException Unknown(string id) => new(ErrorCodes.UnknownJob, $"There is no job {Checked(id)}.");

    // Both ends of a GUID come from the system's random source. RandomNumberGenerator would load OpenSSL, which slows a command's start.
    private static string Draw()
    {
        string digits = Guid.NewGuid().ToString("N");
        return digits[..(Length / 2)] + digits[^(Length / 2)..];
    }

    private static string Derive(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)))[..Length];
}
