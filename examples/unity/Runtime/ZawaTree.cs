using System;
using System.Net.Sockets;
using UnityEngine;

namespace Zawa
{
    /// <summary>Drives a running `zawa play` by OSC. Put one in a scene, on the tree that the node plays.</summary>
    [AddComponentMenu("Audio/Zawa Tree")]
    [DisallowMultipleComponent]
    public sealed class ZawaTree : ZawaBehaviour
    {
        [Header("Node")]
        public string host = "127.0.0.1";
        [Min(1)] public int port = 9292;

        /// <summary>The link, for any other address. It is null while the component is disabled.</summary>
        public ZawaClient Client { get; private set; }

        /// <summary>Each strike, by whatever hand, with its place in the world and its velocity from 0 to 1.</summary>
        public event Action<Vector3, float> Struck;

        /// <summary>Each limb that breaks, with its place in the world and its diameter in metres.</summary>
        public event Action<Vector3, float> Broke;

        protected override void Tell(string address, params object[] args) => Client?.Send(address, args);

        protected override void Hold(string address, params float[] values) => Client.Set(address, values);

        void OnEnable()
        {
            CheckZones();
            try
            {
                Client = new ZawaClient(host, port);
            }
            catch (Exception e) when (e is SocketException || e is ArgumentException)
            {
                Debug.LogError($"zawa: cannot reach {host}:{port}: {e.Message}", this);
                return;
            }
            Client.Struck += (at, velocity) => Struck?.Invoke(transform.position + new Vector3(at.X, at.Y, at.Z), velocity);
            Client.Broke += (at, diameter) => Broke?.Invoke(transform.position + new Vector3(at.X, at.Y, at.Z), diameter);
            Client.SceneStarted += PlantOtherTrees;
        }

        // Late, so that the camera has moved.
        void LateUpdate()
        {
            if (Client == null) return;
            SendScene();
            Client.Poll();
            if (Client == null) return; // an event's handler disabled the component
            TakeWind(Client.IsConnected ? new Vector3(Client.Wind.X, Client.Wind.Y, Client.Wind.Z) : (Vector3?)null);
        }

        // The node outlives the game, and should not blow on after it.
        void OnDisable()
        {
            if (Client == null) return;
            if (windZone != null) Client.Send("/wind/strength", 0);
            for (var i = 0; i < otherTrees.Length; i++)
            {
                if (otherTrees[i] != null) Client.Send($"/plant/unity{i}/remove");
            }
            Client.Dispose();
            Client = null;
        }
    }
}
