using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Coterie.Contracts.Graphs;
using Coterie.Formats;

namespace Coterie.Silo.Keys;

/// <summary>The JSON file of named keys. It holds the hash of each secret, and never the secret.</summary>
public static class KeyFile
{
    internal const string FullKeyName = "COTERIE_API_KEY";
    internal const string ReadKeyName = "COTERIE_READ_KEY";

    private const int SecretDigits = 48;

    private static readonly TimeSpan PatienceForLock = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan PauseForLock = TimeSpan.FromMilliseconds(20);

    // A misspelt quota must not pass for none.
    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false) },
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        WriteIndented = true,
    };

    public static KeyInfo[] List(string path) => Array.ConvertAll(Parse(ReadText(path), path), key => key.ToInfo());

    /// <summary>Makes the file if need be, and returns the new key's secret.</summary>
    public static async Task<string> AddAsync(string path, KeyInfo key, CancellationToken cancellation)
    {
        string secret = "coterie_" + RandomNumberGenerator.GetHexString(SecretDigits, lowercase: true);
        StoredKey added = new(key.Name ?? "", key.Role, [.. key.Graphs], HashOf(secret), key.MaxStored, key.MaxJobs);
        if (FindFault(added) is { } fault)
        {
            throw Invalid($"The key {SafeText.Quote(added.Name)} {fault}.");
        }

        await ChangeAsync(
            path,
            keys => Array.Exists(keys, other => other.Name == added.Name)
                ? throw Invalid($"There is already a key called '{added.Name}'; remove it first.")
                : [.. keys, added],
            cancellation);
        return secret;
    }

    public static Task RemoveAsync(string path, string name, CancellationToken cancellation) => ChangeAsync(
        path,
        keys => Array.Exists(keys, key => key.Name == name)
            ? Array.FindAll(keys, key => key.Name != name)
            : throw Invalid($"There is no key called {SafeText.Quote(name)} in {SafeText.Quote(path)}."),
        cancellation);

    /// <summary>A secret is long and random, so a quick hash without salt protects it.</summary>
    internal static string HashOf(string secret) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret.Trim())));

    internal static string ReadText(string path)
    {
        try
        {
            return File.ReadAllText(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Invalid($"Cannot read the file of keys: {error.Message}");
        }
    }

    /// <summary>An empty file has no keys.</summary>
    internal static StoredKey[] Parse(string text, string path)
    {
        StoredKey[] keys;
        try
        {
            keys = string.IsNullOrWhiteSpace(text) ? [] : JsonSerializer.Deserialize<Contents>(text, Json)?.Keys ?? [];
        }
        catch (JsonException error)
        {
            string place = $"line {error.LineNumber + 1}, at {SafeText.Quote(error.Path ?? "$")}";
            throw Invalid($"{SafeText.Quote(path)} is not a file of keys: something is missing, unknown or wrong in {place}.");
        }

        HashSet<string> seen = [];
        foreach (StoredKey? key in keys)
        {
            string? fault = key is null ? "is null" : FindFault(key);
            if (fault is not null || !seen.Add(key!.Name) || !seen.Add(key.Sha256))
            {
                throw Invalid($"In {SafeText.Quote(path)}, the key {SafeText.Quote(key?.Name ?? "")} {fault ?? "is there twice"}.");
            }
        }

        return keys;
    }

    private static CoterieException Invalid(string message) => new(ErrorCodes.InvalidOption, message);

    private static string? FindFault(StoredKey key) => key switch
    {
        _ when !GraphName.IsValid(key.Name) =>
            $"needs a name of 1 to {GraphName.MaxLength} ASCII letters, digits, dots, dashes and underscores, as a graph does",
        { Name: FullKeyName or ReadKeyName } => "has the name of the key in that variable",
        _ when key.Graphs.Length == 0 || !Array.TrueForAll(key.Graphs, IsPattern) =>
            "needs one or more patterns of graph names, such as fraud-*, with no other wildcard than *",
        _ when key.Sha256.Length != 2 * SHA256.HashSizeInBytes || !key.Sha256.All(char.IsAsciiHexDigitLower) =>
            "needs a sha256 of 64 hexadecimal digits in lower case",
        { MaxStored: < 0 } or { MaxJobs: < 0 } => "has a negative quota",
        _ => null,
    };

    private static bool IsPattern(string? pattern) => pattern is not null && GraphName.IsValid(pattern.Replace('*', 'x'));

    /// <summary>The new text goes to a file beside the old, which is also the lock, and then takes the old one's place.</summary>
    private static async Task ChangeAsync(string path, Func<StoredKey[], StoredKey[]> change, CancellationToken cancellation)
    {
        path = File.Exists(path) ? File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? path : path;
        string next = path + ".lock";
        FileStream file = await CreateAloneAsync(next, cancellation);
        try
        {
            await using (file)
            {
                bool exists = Path.Exists(path);
                if (exists && !OperatingSystem.IsWindows())
                {
                    File.SetUnixFileMode(file.SafeFileHandle, File.GetUnixFileMode(path));
                }

                JsonSerializer.Serialize(file, new Contents(change(exists ? Parse(ReadText(path), path) : [])), Json);
                file.Write("\n"u8);
                file.Flush(flushToDisk: true);
            }

            File.Move(next, path, overwrite: true);
        }
        catch
        {
            File.Delete(next);
            throw;
        }
    }

    private static async Task<FileStream> CreateAloneAsync(string path, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        while (true)
        {
            try
            {
                return new(path, FileMode.CreateNew, FileAccess.Write);
            }
            catch (Exception error) when (error is DirectoryNotFoundException or UnauthorizedAccessException)
            {
                throw Invalid($"Cannot write the file of keys: {error.Message}");
            }
            catch (IOException error) when (Stopwatch.GetElapsedTime(start) > PatienceForLock)
            {
                throw Invalid($"Cannot write the file of keys: {error.Message} Delete that one if no other command is changing them.");
            }
            catch (IOException)
            {
                await Task.Delay(PauseForLock, cancellation);
            }
        }
    }

    private sealed record Contents(StoredKey[] Keys);
}

internal sealed record StoredKey(string Name, KeyRole Role, string[] Graphs, string Sha256, long? MaxStored = null, int? MaxJobs = null)
{
    public KeyInfo ToInfo() => new(Name, Role, Graphs) { MaxStored = MaxStored, MaxJobs = MaxJobs };
}
