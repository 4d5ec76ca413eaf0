using System.CommandLine;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Coterie.Cli;
using Coterie.Cli.Help;
using Coterie.Cli.Terminal;
using Coterie.Contracts.Options;
using Coterie.Grains.Interfaces;
using Coterie.Grains.Shards;
using Coterie.Tests.Http;
using PublicApiGenerator;

namespace Coterie.Tests.Release;

/// <summary>What programs may depend on. The snapshots may gain lines; a line that changes or goes may break somebody.</summary>
public partial class SurfaceTests(HttpFixture api) : IClassFixture<HttpFixture>
{
    private static readonly string[] Prose = ["description", "summary"];

    private static IEnumerable<Command> Commands => Below(Program.CreateCommands());

    private static IEnumerable<Assembly> Assemblies => Directory.GetFiles(Path.Combine(Files.Root, "src"), "*.csproj", TwoLevels)
        .Select(project => Path.GetFileNameWithoutExtension(project))
        .Order(StringComparer.Ordinal)
        .Select(name => Assembly.Load(name == "Coterie.Cli" ? "coterie" : name));

    private static EnumerationOptions TwoLevels => new() { RecurseSubdirectories = true, MaxRecursionDepth = 1 };

    /// <summary>All that users call is in the namespace Coterie, whatever its assembly.</summary>
    [Fact]
    public void The_api_is_the_released_one()
    {
        ApiGeneratorOptions options = new()
        {
            IncludeAssemblyAttributes = false,
            ExcludeAttributes =
            [
                "Orleans.GenerateSerializerAttribute",
                "Orleans.ImmutableAttribute",
                typeof(OptionAttribute).FullName!,
                typeof(MethodAttribute).FullName!,
                typeof(NeedsAttribute).FullName!,
            ],
        };
        Match("client-api.txt", string.Concat(
            from assembly in Assemblies
            let types = Array.FindAll(assembly.GetExportedTypes(), type => type.Namespace == "Coterie")
            where types.Length > 0
            select $"// {assembly.GetName().Name}\n{types.GeneratePublicApi(options)}\n"));
    }

    /// <summary>
    /// These are public only because another of Coterie's assemblies uses them. The list keeps it from growing
    /// unnoticed.
    /// </summary>
    [Fact]
    public void The_other_public_types_are_the_known_ones() => Match("shared-types.txt", string.Concat(Assemblies
        .SelectMany(assembly => assembly.GetExportedTypes())
        .Where(type => type.Namespace?.StartsWith("Coterie.", StringComparison.Ordinal) == true)
        .Select(type => type.FullName + "\n")
        .Order(StringComparer.Ordinal)));

    /// <summary>A compiled program names each type with its assembly, and its own generated serializers name Coterie's.</summary>
    [Fact]
    public void Every_released_type_is_found_through_the_assembly_in_which_it_was_released() => Assert.All(
        File.ReadAllLines(Path.Combine(Files.Root, "tests", "Release", "released-types.txt")), name => Assert.NotNull(Type.GetType(name)));

    /// <summary>An older client or silo finds grains, methods, types and fields by these names and numbers.</summary>
    [Fact]
    public void The_names_on_the_wire_are_the_released_ones() => Match("wire.txt", string.Concat((
        from type in new[] { typeof(GraphInfo), typeof(IGraphGrain), typeof(IShardGrain) }.SelectMany(known => known.Assembly.GetTypes())
        let owner = type.GetCustomAttribute<AliasAttribute>(inherit: false)?.Alias
        where owner is not null
        from member in type.GetMembers(BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.DeclaredOnly)
        let line = member switch
        {
            PropertyInfo field when field.GetCustomAttribute<IdAttribute>() is { } id => $"{id.Id} {field.Name}: {field.PropertyType}",
            MethodInfo method when method.GetCustomAttribute<AliasAttribute>() is { } name => $"{name.Alias}: {method}",
            _ => null,
        }
        where line is not null
        select $"{owner} {InnerNamespace().Replace(line, "Coterie.")}\n").Order(StringComparer.Ordinal)));

    [Fact]
    public async Task The_routes_are_the_released_ones()
    {
        JsonObject document = JsonNode.Parse(await api.TextAsync("GET /openapi/v1.json"))!.AsObject();
        document.Remove("servers");
        document.Remove("info");
        Match("openapi.txt", string.Concat(Flatten("", document).Order(StringComparer.Ordinal)));
    }

    [Fact]
    public void The_commands_and_flags_are_the_released_ones() => Match("flags.txt", string.Concat(
        from command in Commands
        from line in command.Options.Select(flag =>
            string.Join(' ', [flag.Name, .. flag.Aliases.Order(), flag.Arity.MaximumNumberOfValues > 0 ? "VALUE" : ""]))
            .Order(StringComparer.Ordinal).Prepend(string.Join(' ', command.Arguments.Select(argument => argument.Name)))
        select $"{Usage.PathOf(command)} {line}".TrimEnd() + "\n"));

    [Fact]
    public async Task The_help_of_every_command_has_an_example_that_parses()
    {
        Assert.All(Commands, command => Assert.NotEmpty(Examples.Of(command)));
        Assert.All(
            Commands.SelectMany(Examples.Of), example => Assert.Empty(Program.CreateCommands().Parse(example.Split(' ')[1..]).Errors));
        Assert.Contains("Examples:\n  coterie graphs edit club", (await Shell.RunAsync("graphs", "edit", "--help")).Output);
    }

    [Fact]
    public async Task Bash_completes_commands_flags_and_methods_and_leaves_files_to_itself()
    {
        const string Script = """
            source <(coterie completion bash)
            for COMP_LINE in 'coterie graphs e' 'coterie detect g --method l' 'coterie local g --each-' 'coterie info '; do
              read -ra COMP_WORDS <<<"$COMP_LINE"
              [[ $COMP_LINE == *' ' ]] && COMP_WORDS+=('')
              COMP_POINT=${#COMP_LINE} COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
              _coterie
              echo "${COMPREPLY[*]}"
            done
            """;
        Outcome outcome = await Shell.FinishAsync(Shell.Start("bash", ["-c", Script], Shell.PathWithCoterie));
        Assert.Equal("edit export\nleiden louvain\n--each-vertex\n\n", outcome.Output);
    }

    /// <summary>A type travels under its alias, so it may change its folder.</summary>
    [GeneratedRegex(@"Coterie\.(\w+\.)+")]
    private static partial Regex InnerNamespace();

    private static IEnumerable<Command> Below(Command command) => [command, .. command.Subcommands.SelectMany(Below)];

    /// <summary>A line for each fact, so that an addition changes no other line. Parameters go by their names.</summary>
    private static IEnumerable<string> Flatten(string path, JsonNode? node) => node switch
    {
        JsonObject { Count: > 0 } fields => fields
            .Where(field => !(Prose.Contains(field.Key) && field.Value?.GetValueKind() == JsonValueKind.String))
            .SelectMany(field => Flatten($"{path} {field.Key}", field.Value)).DefaultIfEmpty($"{path.TrimStart()}\n"),
        JsonArray items => items.SelectMany(item =>
            Flatten(item is JsonObject named && named["name"] is { } name ? $"{path} {name}" : path, item)),
        _ => [$"{path.TrimStart()} = {node?.ToJsonString()}\n"],
    };

    private static void Match(string name, string now)
    {
        string path = Path.Combine(Files.Root, "tests", "Release", name);
        if (Environment.GetEnvironmentVariable("COTERIE_ACCEPT") == "true")
        {
            File.WriteAllText(path, now);
        }

        (string[] released, string[] lines) = (File.ReadAllText(path).Split('\n'), now.Split('\n'));
        Assert.True(
            released.SequenceEqual(lines),
            $"{name} differs. If no program can break, run this test with COTERIE_ACCEPT=true.\n" +
            string.Join(
                '\n', released.Except(lines).Select(line => "- " + line).Concat(lines.Except(released).Select(line => "+ " + line))));
    }
}
