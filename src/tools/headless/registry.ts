import { AndroidModule } from './modules/android';
import { Xml } from './modules/xml';
import { HttpClient } from './network/http-client';
import { membersOf } from './proxy/catalog';
import { Module } from './proxy/module';
import { Native } from './proxy/native';
import { StandIn } from './proxy/stand-in';
import { Blob } from './storage/blob';
import { Connection, DatabaseModule } from './storage/database';
import { File, Filesystem } from './storage/filesystem';
import { Properties } from './storage/properties';
import { ResultSet } from './storage/result-set';
import { Activity, Menu } from './ui/activity';
import { Bar, Matrix, ScrollView, Slider, Switch, TextInput } from './ui/controls';
import { Dialog } from './ui/dialog';
import { ListSection, ListView } from './ui/list-view';
import { ModuleWindow, NAMED_LIKE_A_WINDOW } from './ui/module-window';
import { NavigationWindow, Tab, TabGroup } from './ui/navigation';
import { Picker, PickerColumn, PickerRow } from './ui/picker';
import { ScrollableView } from './ui/scrollable-view';
import { TableView, TableViewRow, TableViewSection } from './ui/table-view';
import { View } from './ui/view';
import { SplitWindow, Window } from './ui/window';
import type { VirtualDevice } from './virtual-device';
import * as system from './modules/system';

type NativeClass = new (device: VirtualDevice, apiName: string) => Native;

const MODULES: Record<string, NativeClass> = {
  Ti: system.Titanium,
  'Ti.API': system.Api,
  'Ti.Android': AndroidModule,
  'Ti.App': system.App,
  'Ti.App.Properties': Properties,
  'Ti.Database': DatabaseModule,
  'Ti.Filesystem': Filesystem,
  'Ti.Geolocation': system.Geolocation,
  'Ti.Gesture': system.Gesture,
  'Ti.Locale': system.Locale,
  'Ti.Network': system.NetworkModule,
  'Ti.Platform': system.Platform,
  'Ti.Platform.Android': system.AndroidPlatform,
  'Ti.Platform.DisplayCaps': system.DisplayCaps,
  'Ti.UI': system.Ui,
  'Ti.Utils': system.Utils,
  'Ti.XML': Xml,
};

const PROXIES: Record<string, NativeClass> = {
  'Ti.Android.Activity': Activity,
  'Ti.Android.Menu': Menu,
  'Ti.Android.MenuItem': View,
  'Ti.Blob': Blob,
  'Ti.Database.DB': Connection,
  'Ti.Database.ResultSet': ResultSet,
  'Ti.Filesystem.File': File,
  'Ti.Network.HTTPClient': HttpClient,
  'Ti.UI.AlertDialog': Dialog,
  'Ti.UI.Android.SearchView': TextInput,
  'Ti.UI.Animation': Native,
  'Ti.UI.ButtonBar': Bar,
  'Ti.UI.ListSection': ListSection,
  'Ti.UI.ListView': ListView,
  'Ti.UI.Matrix2D': Matrix,
  'Ti.UI.Matrix3D': Matrix,
  'Ti.UI.NavigationWindow': NavigationWindow,
  'Ti.UI.OptionBar': Bar,
  'Ti.UI.OptionDialog': Dialog,
  'Ti.UI.Picker': Picker,
  'Ti.UI.PickerColumn': PickerColumn,
  'Ti.UI.PickerRow': PickerRow,
  'Ti.UI.ScrollView': ScrollView,
  'Ti.UI.ScrollableView': ScrollableView,
  'Ti.UI.SearchBar': TextInput,
  'Ti.UI.Slider': Slider,
  'Ti.UI.Switch': Switch,
  'Ti.UI.Tab': Tab,
  'Ti.UI.TabGroup': TabGroup,
  'Ti.UI.TabbedBar': Bar,
  'Ti.UI.TableView': TableView,
  'Ti.UI.TableViewRow': TableViewRow,
  'Ti.UI.TableViewSection': TableViewSection,
  'Ti.UI.TextArea': TextInput,
  'Ti.UI.TextField': TextInput,
  'Ti.UI.Window': Window,
  'Ti.UI.iOS.NavigationWindow': NavigationWindow,
  'Ti.UI.iOS.SplitWindow': SplitWindow,
  'Ti.UI.iOS.TabbedBar': Bar,
  'Ti.UI.iPad.Popover': Dialog,
  'Ti.UI.iPad.SplitWindow': SplitWindow,
};

export const moduleClassOf = (apiName: string): NativeClass => MODULES[apiName] ?? Module;

export function proxyClassOf(apiName: string): NativeClass {
  const members = membersOf(apiName);
  if (PROXIES[apiName]) return PROXIES[apiName];
  if (!members) return NAMED_LIKE_A_WINDOW.test(apiName) ? ModuleWindow : StandIn;
  return apiName.startsWith('Ti.UI.') || members.has('add') ? View : Native;
}
