namespace Coterie.Tests.Release;

/// <summary>A program that was compiled against release 0.1.109, run on today's server with the old client and with today's.</summary>
public sealed class ReleasedProgramTests : IDisposable
{
    private const string ReleaseCommit = "414d113";
    private const string Program = "ReleasedProgram";

    private readonly TempFolder _folder = new();

    [Fact]
    public async Task A_released_program_works_with_the_released_client_and_with_this_one()
    {
        string built = await BuildAsync();
        int gateway = Shell.FreePort();
        using ServerProcess server = await ServerProcess.StartAsync(["--data", _folder["data"], "--gateway-port", $"{gateway}"]);

        string[] withOldClient = await RunAsync(built, gateway);
        Assert.Contains("quasi-clique ExactQuasiCliqueDetails 8", withOldClient);
        Assert.Contains("leiden 0.4198 4", withOldClient);
        Assert.Equal("done", withOldClient[^1]);

        // As after an update of the package: the program's own assembly, beside the client's assemblies of today.
        string updated = Directory.CreateDirectory(_folder["updated"]).FullName;
        string today = AppContext.BaseDirectory.Replace("Coterie.Tests", "Coterie.Samples.Client", StringComparison.Ordinal);
        foreach (string file in Directory.GetFiles(today, "*.dll")
            .Where(file => !file.EndsWith("Samples.Client.dll", StringComparison.Ordinal)))
        {
            File.Copy(file, Path.Combine(updated, Path.GetFileName(file)));
        }

        foreach (string name in new[] { $"{Program}.dll", $"{Program}.runtimeconfig.json" })
        {
            File.Copy(Path.Combine(built, name), Path.Combine(updated, name));
        }

        // The list of a program's dependencies comes from restoring its packages, and not from the compiler.
        string dependencies = await File.ReadAllTextAsync(Path.Combine(today, "Coterie.Samples.Client.deps.json"));
        await File.WriteAllTextAsync(
            Path.Combine(updated, $"{Program}.deps.json"), dependencies.Replace("Coterie.Samples.Client", Program));

        Assert.True(File.Exists(Path.Combine(updated, "Coterie.Contracts.dll")));
        Assert.Equal(withOldClient, await RunAsync(updated, gateway));
    }

    public void Dispose() => _folder.Dispose();

    private static async Task<string[]> RunAsync(string folder, int gateway)
    {
        string[] arguments = [Path.Combine(folder, $"{Program}.dll"), Files.Sample("karate.txt"), $"127.0.0.1:{gateway}"];
        Outcome outcome = await Shell.FinishAsync(Shell.Start("dotnet", arguments));
        Assert.True(outcome.ExitCode == 0, outcome.Output + outcome.Errors);
        return outcome.Lines;
    }

    /// <summary>Returns the folder with the program and the released client.</summary>
    private async Task<string> BuildAsync()
    {
        string archive = _folder["release.tar"];
        Outcome archived = await Shell.FinishAsync(Shell.Start("git", ["-C", Files.Root, "archive", "-o", archive, ReleaseCommit]));
        Assert.SkipWhen(archived.ExitCode != 0, $"This checkout lacks the commit of the release, {ReleaseCommit}.");

        string source = Directory.CreateDirectory(_folder["release"]).FullName;
        await System.Formats.Tar.TarFile.ExtractToDirectoryAsync(archive, source, overwriteFiles: false);
        string project = Directory.CreateDirectory(Path.Combine(source, "tests", "Release", "Program")).FullName;
        foreach (string file in Directory.GetFiles(Path.Combine(Files.Root, "tests", "Release", "Program")))
        {
            File.Copy(file, Path.Combine(project, Path.GetFileName(file)));
        }

        string output = _folder["built"];
        string[] build =
            ["build", project, "-c", "Release", "-o", output, "-v", "quiet", "-p:RunAnalyzers=false", "--disable-build-servers"];
        Outcome built = await Shell.FinishAsync(Shell.Start("dotnet", build));
        Assert.True(built.ExitCode == 0, built.Output);
        return output;
    }
}
