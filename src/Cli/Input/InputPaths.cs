using Coterie.Cli.Terminal;
using Coterie.Engine.Import;
using Coterie.Formats;
using Coterie.Formats.Containers;

namespace Coterie.Cli.Input;

/// <summary>Opens the files that the user names. A dash is standard input.</summary>
internal static class InputPaths
{
    public const string StandardInput = "-";

    private static bool _hasOpenedStandardInput;

    public static ScratchStream CreateScratchFile() => ScratchFolder.Of(EnvironmentSettings.Read<EngineSettings>()).CreateFile();

    public static string? NameOf(string path) => path == StandardInput ? null : Path.GetFileName(Path.TrimEndingDirectorySeparator(path));

    public static Stream Open(string path)
    {
        bool isFolder = path != StandardInput && Directory.Exists(path);
        if (isFolder && !FolderArchive.HoldsParts(path))
        {
            throw Usage.Error($"{Quote(path)} is a folder, not a file, and does not hold parts such as part-00000.csv.");
        }

        try
        {
            if (isFolder)
            {
                return OpenParts(path);
            }

            return path == StandardInput
                ? OpenStandardInput()
                : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw Usage.Error($"The file {Quote(path)} does not exist.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Usage.Error($"Cannot open {Quote(path)}: {error.Message}");
        }
    }

    public static Task ReadAsync(string path, Action<InputFile> read, CancellationToken cancellation) => ReadAsync(
        path,
        file =>
        {
            read(file);
            return true;
        },
        cancellation);

    /// <summary>Reads a file in this process, and passes on the reader's notes.</summary>
    public static async Task<T> ReadAsync<T>(string path, Func<InputFile, T> read, CancellationToken cancellation)
    {
        EngineSettings settings = EnvironmentSettings.Read<EngineSettings>();
        await using Stream source = Open(path);
        await using Stream content = source.CanSeek ? source : ScratchFolder.Of(settings).CreateFile();
        if (content != source)
        {
            await source.CopyToAsync(content, cancellation).WaitAsync(cancellation);
        }

        string name = NameOf(path) ?? "standard input";
        using UnpackedFile file = new(content, name, settings.InputLimits, cancellation) { Scratch = ScratchFolder.Of(settings) };
        T result = read(file);
        Messages.Notes(file.Notes);
        return result;
    }

    public static string Quote(string path) => $"'{SafeText.Shorten(path, 300)}'";

    private static ScratchStream OpenParts(string folder)
    {
        ScratchStream archive = CreateScratchFile();
        FolderArchive.Pack(folder, archive);
        archive.Position = 0;
        return archive;
    }

    private static Stream OpenStandardInput() => Interlocked.Exchange(ref _hasOpenedStandardInput, true)
        ? throw Usage.Error("Only one input can be '-', which is standard input; name a file for the other.")
        : Console.OpenStandardInput();
}
