-- For Ardour's Lua interpreter. The test puts the variables home, format, name, preset, frames and step before this.

AudioEngine:set_backend("None (Dummy)", "", "")

-- With no window, Ardour looks for VST3 plug-ins only when a session asks for one.
local function start(folder)
	local session = create_session(home .. "/" .. folder, folder, 48000)
	local instrument = ARDOUR.LuaAPI.new_plugin_info(name, ARDOUR.PluginType[format])
	assert(not instrument:isnil(), "Ardour does not find the plug-in")
	return session, instrument
end

local function finish()
	collectgarbage()
	close_session()
end

local function save(session)
	session:save_state("", false, false, false, false, false)
end

local function find(insert, label)
	local plugin = insert:to_insert():plugin(0)
	for n = 0, plugin:parameter_count() - 1 do
		if plugin:parameter_label(plugin:nth_parameter(n, false)) == label then
			return n
		end
	end
end

-- The leaves dry out at the very end, so that each bounce ends with the slider away from where it began.
local function automate(insert)
	local _, points = ARDOUR.LuaAPI.plugin_automation(insert, find(insert, "Leaf dryness"))
	points:add(Temporal.timepos_t(0), 0.25, false, true)
	points:add(Temporal.timepos_t(frames - 4800), 0.25, false, true)
	points:add(Temporal.timepos_t(frames - 2400), 0.5, false, true)
	local id = insert:to_insert():plugin(0):nth_parameter(find(insert, "Leaf dryness"), false)
	insert:to_automatable():automation_control(Evoral.Parameter(ARDOUR.AutomationType.PluginAutomation, 0, id), false):set_automation_state(ARDOUR.AutoState.Play)
end

local function create()
	local session, instrument = start("song")
	local midi, stereo = ARDOUR.ChanCount(ARDOUR.DataType("midi"), 1), ARDOUR.ChanCount(ARDOUR.DataType("audio"), 2)
	local track = session:new_midi_track(midi, stereo, true, instrument, nil, nil, 1, "tree",
		ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal, true):front()
	local insert = track:nth_plugin(0)
	assert(ARDOUR.LuaAPI.set_processor_param(insert, find(insert, "Preset"), preset), "the preset cannot be set")
	sleep(0.5) -- for the sliders to follow it
	automate(insert)
	save(session)
end

local function bounce(session, file)
	local export = session:simple_export()
	export:set_name(file)
	export:set_folder(home)
	export:set_range(0, frames)
	export:set_preset("7a617761-0000-4000-8000-000000000001")
	export:check_outputs()
	export:run_export()
end

local function open(...)
	local session = load_session(home .. "/song", "song")
	local track = session:route_by_name("tree")
	for channel = 0, 1 do
		track:output():audio(channel):connect(session:master_out():input():audio(channel):name())
	end
	sleep(0.5) -- for the connections
	for _, file in ipairs({ ... }) do
		bounce(session, file)
		sleep(0.5) -- for Ardour to go back to real time
	end
	save(session)
end

if step == "create" then
	create()
else
	start("scan")
	finish()
	open("first", "second")
	finish()
	open("reopened")
end
finish()
quit()
