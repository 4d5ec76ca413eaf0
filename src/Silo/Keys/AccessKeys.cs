using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Coterie.Silo.Keys;

/// <summary>A key that a caller has shown.</summary>
/// <param name="IsNamed">Whether it is from the file.</param>
/// <param name="Revocation">Cancelled soon after the key is removed or loses a right, to end its requests under way.</param>
internal sealed record Credential(KeyInfo Key, bool IsNamed = false, CancellationTokenSource? Revocation = null);

/// <summary>
/// Finds the key that has a secret, and follows the file of keys. Only hashes are compared, so the time of a look-up tells nothing of
/// a secret.
/// </summary>
internal sealed partial class AccessKeys : BackgroundService
{
    // The file is read and not watched, because Kubernetes changes a mounted secret by swapping links to its folder.
    private static readonly TimeSpan ReadInterval = TimeSpan.FromSeconds(1);

    // A short request that was admitted gets its answer, and the next one a 401, rather than a broken connection.
    private static readonly TimeSpan TimeToFinish = TimeSpan.FromSeconds(2);

    private static readonly Credential Anyone = new(KeyInfo.Anyone);

    private readonly ServerSettings _settings;
    private readonly ILogger _logger;
    private volatile Dictionary<string, Credential> _byHash = [];
    private string? _text;
    private string? _fault;

    public AccessKeys(ServerSettings settings, ILogger<AccessKeys> logger)
    {
        _settings = settings;
        _logger = logger;
        Adopt(settings.Keys is null ? "" : KeyFile.ReadText(settings.Keys));
    }

    public Credential Identify(string? secret)
    {
        if (!_settings.AsksForKeys)
        {
            return Anyone;
        }

        return (string.IsNullOrWhiteSpace(secret) ? null : _byHash.GetValueOrDefault(KeyFile.HashOf(secret))) ?? throw new CoterieException(
            ErrorCodes.Unauthorized, "The key is missing or wrong; the command line takes it from COTERIE_API_KEY or COTERIE_READ_KEY.");
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using PeriodicTimer timer = new(ReadInterval);
        while (_settings.Keys is { } path && await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                string text = File.Exists(path) ? KeyFile.ReadText(path) : "";
                if (text != _text)
                {
                    Adopt(text);
                    LogKeysRead(path, _byHash.Values.Count(credential => credential.IsNamed));
                }

                _fault = null;
            }
            catch (CoterieException error)
            {
                // A slip in the file must not lock every team out.
                if (_fault != error.Message)
                {
                    LogKeysKept(error.Message);
                }

                _fault = error.Message;
            }
        }
    }

    private static bool KeepsRights(KeyInfo before, KeyInfo after) =>
        after.Role >= before.Role && !before.Graphs.Except(after.Graphs).Any();

    private void Adopt(string text)
    {
        Dictionary<string, Credential> old = _byHash;
        Dictionary<string, Credential> next = [];
        foreach (StoredKey stored in KeyFile.Parse(text, _settings.Keys ?? ""))
        {
            KeyInfo key = stored.ToInfo();
            Credential? before = old.GetValueOrDefault(stored.Sha256);
            next[stored.Sha256] = before is not null && KeepsRights(before.Key, key) ? before with { Key = key } : new(key, true, new());
        }

        AddVariable(_settings.ReadKey, new(KeyFile.ReadKeyName, KeyRole.Read, ["*"]));
        AddVariable(_settings.ApiKey, new(KeyFile.FullKeyName, KeyRole.Admin, ["*"]));
        _byHash = next;
        _text = text;
        foreach ((string hash, Credential before) in old)
        {
            if (next.GetValueOrDefault(hash)?.Revocation != before.Revocation)
            {
                before.Revocation?.CancelAfter(TimeToFinish);
            }
        }

        void AddVariable(string? secret, KeyInfo key)
        {
            if (!string.IsNullOrWhiteSpace(secret))
            {
                next[KeyFile.HashOf(secret)] = new(key);
            }
        }
    }

    [LoggerMessage(LogLevel.Information, "{File} has changed; named keys: {Count}")]
    private partial void LogKeysRead(string file, int count);

    [LoggerMessage(LogLevel.Error, "The keys stay as they were: {Cause}")]
    private partial void LogKeysKept(string cause);
}
