using Coterie.Cli.Terminal;
using Coterie.Contracts.Jobs;
using Coterie.Formats.Results;

namespace Coterie.Cli.Input;

/// <summary>A word that names communities: a job's id if it has that form, and otherwise a file.</summary>
internal static class JobOrFile
{
    public static bool IsJob(string word) => JobId.IsValid(word);

    public static Task<SavedLevel> ReadFileAsync(string word, ResultReading reading, CancellationToken cancellation)
    {
        if (word != InputPaths.StandardInput && !Path.Exists(word))
        {
            throw Usage.Error($"{InputPaths.Quote(word)} is neither a file nor the id of a job, as 'coterie jobs list' shows them.");
        }

        return InputPaths.ReadAsync(word, file => ResultFile.ReadCommunities(file, reading), cancellation);
    }
}
