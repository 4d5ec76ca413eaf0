using System.CommandLine;
using System.Globalization;
using Coterie.Cli.Calls;
using Coterie.Cli.Input;
using Coterie.Cli.Terminal;
using Coterie.Contracts.Graphs;
using Coterie.Silo;

namespace Coterie.Cli.Flags;

/// <summary>GRAPH: a file when one exists by that name, and otherwise a graph on the server.</summary>
internal sealed class GraphArgument
{
    private readonly Argument<string> _graph =
        new("GRAPH") { Description = "A graph file, - for standard input, or NAME or NAME@VERSION on the server." };
    private readonly ReadingFlags _reading;
    private readonly SettingFlags<EngineSettings> _settings;
    private readonly ServerFlag _server;

    /// <param name="settings">The settings of a file's engine that the command has flags for.</param>
    public GraphArgument(Command command, params string[] settings)
    {
        command.Add(_graph);
        _reading = new(command, storesGraph: false);
        _settings = new(command, settings);
        _server = new(command);
    }

    public static (string Name, int? Version) ParseName(string text)
    {
        string[] parts = text.Split('@');
        if (parts.Length != 2)
        {
            return (GraphName.Checked(text), null);
        }

        string name = GraphName.Checked(parts[0]);
        bool isVersion = int.TryParse(parts[1], NumberStyles.None, CultureInfo.InvariantCulture, out int version) && version > 0;
        return isVersion ? (name, version) : throw Usage.Error("A version is a whole number from 1, as in club@2.");
    }

    /// <summary>For a command that is about all of a graph's versions.</summary>
    public static string ParseBareName(string text) => ParseName(text) is (var name, null)
        ? name
        : throw Usage.Error($"This command takes a graph's name without a version, not '{text}'.");

    public string Text(ParseResult parsed) => parsed.GetRequiredValue(_graph);

    public bool IsFile(ParseResult parsed)
    {
        string text = Text(parsed);
        return text == InputPaths.StandardInput || File.Exists(text) || !GraphName.IsValid(text.Split('@')[0])
            || FolderArchive.HoldsParts(text);
    }

    /// <summary>Says how the file would be read.</summary>
    public async Task<FilePreview> PreviewAsync(ParseResult parsed, CancellationToken cancellation)
    {
        string path = Text(parsed);
        FileReading reading = _reading.Read(parsed, path);
        if (reading.Table is not null)
        {
            throw Usage.Error("--preview shows how the graph's file is read, and takes no --attributes.");
        }

        await using Stream file = InputPaths.Open(path);
        CoterieEngine engine = new(_settings.Read(parsed) with { HasOneCaller = true });
        return await engine.PreviewAsync(file, reading.Graph, cancellation);
    }

    /// <param name="forSearches">Only searches need a file's index, or a note that it can have none.</param>
    public async Task<OpenGraph> OpenAsync(ParseResult parsed, CancellationToken cancellation, bool forSearches = false)
    {
        string text = Text(parsed);
        if (IsFile(parsed))
        {
            FileReading reading = _reading.Read(parsed, text);
            reading = forSearches ? reading : reading with { Graph = reading.Graph with { NoIndex = true } };
            return await OpenGraph.FromFileAsync(text, reading, _settings.Read(parsed), cancellation);
        }

        if (_reading.FirstGiven(parsed) is { } flag)
        {
            string remedy = flag == "--attributes" ? "; 'coterie graphs attributes import' is for a graph on a server" : "";
            throw Usage.Error($"The file {InputPaths.Quote(text)} does not exist, and {flag} is only for reading files{remedy}.");
        }

        if (_settings.FirstGiven(parsed) is { } setting)
        {
            throw Usage.Error(
                $"The file {InputPaths.Quote(text)} does not exist, "
                + $"and for a graph on a server {setting} is a setting of 'coterie serve'.");
        }

        return await OpenOnServerAsync(parsed, text, cancellation);
    }

    private async Task<OpenGraph> OpenOnServerAsync(ParseResult parsed, string text, CancellationToken cancellation)
    {
        (string name, int? version) = ParseName(text);
        try
        {
            return await OpenGraph.FromServerAsync(_server.Connect(parsed), name, version, cancellation);
        }
        catch (CoterieException error) when (error.Code == ErrorCodes.UnknownGraph)
        {
            throw Usage.Error($"There is no file called '{text}', and the server has no graph called '{name}'.");
        }
        catch (CoterieException error) when (error.InnerException is NoServerException && _server.Chosen(parsed) is null)
        {
            // Nobody asked for a server, so a mistyped file is the likelier mistake.
            throw Usage.Error(
                $"The file '{text}' does not exist, and there is no server at {ServerSettings.DefaultUrl} to hold such a graph.");
        }
        catch (CoterieException error) when (error.InnerException is NoServerException)
        {
            throw new CoterieException(error.Code, $"There is no file called '{text}'. {error.Message}");
        }
    }
}
