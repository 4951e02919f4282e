using System.IO;
using UnityEditor.Build;
using UnityEditor.Build.Reporting;

namespace Zawa
{
    /// <summary>Unity puts libzawa in a built game, but not the program that it runs. This puts that beside it.</summary>
    sealed class CopyProgram : IPostprocessBuildWithReport
    {
        public int callbackOrder => 0;

        public void OnPostprocessBuild(BuildReport report)
        {
            var plugins = Path.GetFullPath("Packages/org.zawa.unity/Plugins");
            var built = report.summary.outputPath;
            var game = Directory.Exists(built) ? built : Path.ChangeExtension(built, null) + "_Data"; // on macOS, the game is a folder
            if (!Directory.Exists(plugins) || !Directory.Exists(game)) return;
            foreach (var library in Directory.GetFiles(game, "libzawa.*", SearchOption.AllDirectories))
            {
                var program = library.EndsWith(".dll") ? "zawa.exe" : "zawa";
                foreach (var source in Directory.GetFiles(plugins, Path.GetFileName(library), SearchOption.AllDirectories))
                {
                    File.Copy(Path.Combine(Path.GetDirectoryName(source), program), Path.Combine(Path.GetDirectoryName(library), program), true);
                }
            }
        }
    }
}
