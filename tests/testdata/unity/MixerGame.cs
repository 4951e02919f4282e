// A game in which ZawaSource plays, while the collector is kept busy. It is run in a project's folder, with the package
// under Packages, and prints what it finds.
using System;
using System.Globalization;
using System.IO;
using System.Linq;
using System.Reflection;
using System.Threading;
using UnityEditor.Build.Reporting;
using UnityEngine;
using Zawa;

static class MixerGame
{
    const BindingFlags Private = BindingFlags.Instance | BindingFlags.NonPublic;

    static readonly ZawaSource tree = new ZawaSource { preset = "own.toml", seed = 3, windZone = new WindZone(), gustZone = new WindZone() };
    static volatile float[] latest = { 0 };
    static volatile int channels = 2;

    static ZawaLibrary Library => (ZawaLibrary)typeof(ZawaSource).GetField("library", Private).GetValue(tree);

    static void Main(string[] args)
    {
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = new CultureInfo("de-DE"); // with a decimal comma
        Application.streamingAssetsPath = args[0];
        tree.windZone.windMain = 1.5625f;
        tree.windZone.transform.forward = new Vector3(-1, 0, 0);
        tree.otherTrees = new[] { new Transform { position = new Vector3(-9, 0, 7.5f) } };
        Camera.main.transform.position = new Vector3(0.5f, 2, -4);
        Call("OnEnable");
        new Thread(Mix) { IsBackground = true }.Start();

        PlayUntil("it is heard", () => latest.Any(x => x != 0));
        PlayUntil("it follows the zone", () => Library.Ask("/wind/strength") == "12.5" && Library.Ask("/wind/direction") == "90");
        PlayUntil("it follows the scene", () => Library.Ask("/listener/position") == "0.5 2 -4" && Library.Ask("/plant/unity0/position") == "-9 0 7.5");
        PlayUntil("it has its preset and seed", () => Library.Ask("/preset") == "own" && Library.Ask("/host/seed") == "3");
        PlayUntil("the gusts come back", () => tree.Wind.x < -3 && tree.Wind.x != -12.5f && tree.gustZone.transform.forward.x < -0.8f);
        tree.Send("/leaf/size", 7);
        tree.Send("/preset", "meadow", 0.1);
        tree.windZone.windMain = 9;
        PlayUntil("it holds the scene through a preset", () => Library.Ask("/tree/kind") == "grass" && Library.Ask("/wind/strength") == "40" && Library.Ask("/listener/position") == "0.5 2 -4");
        tree.GetComponent<AudioSource>().volume = 0;
        PlayUntil("the source's volume counts", () => latest.All(x => x == 0));
        tree.GetComponent<AudioSource>().volume = 1;
        AudioSettings.speakerMode = AudioSpeakerMode.Quad;
        channels = 4;
        AudioSettings.Change();
        PlayUntil("it is heard on four speakers", () => latest.Length == 4096 && latest[4095] != 0);
        Call("OnDisable");
        Console.WriteLine($"stopped {!tree.IsReady && !tree.GetComponent<AudioSource>().isPlaying}");

        Directory.CreateDirectory("Game_Data/Plugins");
        File.WriteAllText("Game_Data/Plugins/libzawa.so", "");
        new CopyProgram().OnPostprocessBuild(new BuildReport { summary = new BuildSummary { outputPath = "Game.x86_64" } });
    }

    static void PlayUntil(string what, Func<bool> holds)
    {
        do
        {
            Call("LateUpdate");
            GC.KeepAlive(Enumerable.Range(0, 2000).Select(i => new byte[i]).ToArray());
            GC.Collect();
            Thread.Sleep(16);
        } while (!tree.IsReady || !holds());
        Console.WriteLine(what);
    }

    // Unity's audio thread: the source's clip at its volume, and then the filter.
    static void Mix()
    {
        for (var source = tree.GetComponent<AudioSource>(); ; Thread.Sleep(21))
        {
            var clip = source.clip;
            var width = channels;
            if (clip == null || !source.isPlaying) continue;
            var data = Enumerable.Range(0, 1024 * width).Select(i => i % width < 2 ? clip.samples[i % width] * source.volume : 0).ToArray();
            Call("OnAudioFilterRead", data, width);
            latest = data;
        }
    }

    // Unity finds its messages by name.
    static void Call(string message, params object[] args) => typeof(ZawaSource).GetMethod(message, Private).Invoke(tree, args);
}
