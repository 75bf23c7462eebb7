// Which class models which part of the API. What is not here gets its members from the catalog.
import { AndroidApp, AndroidModule, Intent } from './modules/android';
import { Api, App, type AppHost, IosApp, Titanium } from './modules/app';
import { Locale } from './modules/locale';
import { DisplayCaps, Gesture, Platform } from './modules/phone';
import { Clipboard, Contacts, Geolocation, Media, Utils } from './modules/services';
import { Color, Ui } from './modules/ui';
import { Xml } from './modules/xml';
import { HttpClient, type NetworkHost } from './network/http-client';
import { Cookie, NetworkModule } from './network/network-module';
import type { Catalog } from './proxy/catalog';
import { Module } from './proxy/module';
import { Native } from './proxy/native';
import { StandIn } from './proxy/stand-in';
import { Blob } from './storage/blob';
import { Codec, TiBuffer } from './storage/buffer';
import { Connection, DatabaseModule } from './storage/database';
import { File, Filesystem } from './storage/filesystem';
import { Properties } from './storage/properties';
import { ResultSet } from './storage/result-set';
import type { StorageHost } from './storage/storage';
import { Socket, Stream, StreamModule } from './storage/streams';
import { Activity, Menu } from './ui/activity';
import {
  AttributedString,
  Bar,
  Matrix,
  RefreshControl,
  ScrollView,
  Slider,
  Switch,
  TextInput,
} from './ui/controls';
import { Dialog, EmailDialog, ProgressIndicator } from './ui/dialog';
import type { UiHost } from './ui/display';
import { DrawerLayout } from './ui/drawer-layout';
import { ListSection, ListView } from './ui/list-view';
import { ImageView, WebView } from './ui/loading-views';
import { ModuleWindow, NAMED_LIKE_A_WINDOW } from './ui/module-window';
import { NavigationWindow, Tab, TabGroup } from './ui/navigation';
import { Picker, PickerColumn, PickerRow } from './ui/picker';
import { ScrollableView } from './ui/scrollable-view';
import { TableView, TableViewRow, TableViewSection } from './ui/table-view';
import { View } from './ui/view';
import { SplitWindow, Window } from './ui/window';

export type WholeHost = AppHost & NetworkHost & StorageHost & UiHost;

type NativeClass = new (device: WholeHost, apiName: string) => Native;

const MODULES: Record<string, NativeClass> = {
  Ti: Titanium,
  'Ti.API': Api,
  'Ti.Android': AndroidModule,
  'Ti.App': App,
  'Ti.App.Android': AndroidApp,
  'Ti.App.Properties': Properties,
  'Ti.App.iOS': IosApp,
  'Ti.Codec': Codec,
  'Ti.Contacts': Contacts,
  'Ti.Database': DatabaseModule,
  'Ti.Filesystem': Filesystem,
  'Ti.Geolocation': Geolocation,
  'Ti.Gesture': Gesture,
  'Ti.Locale': Locale,
  'Ti.Media': Media,
  'Ti.Network': NetworkModule,
  'Ti.Platform': Platform,
  'Ti.Platform.DisplayCaps': DisplayCaps,
  'Ti.Stream': StreamModule,
  'Ti.UI': Ui,
  'Ti.UI.Clipboard': Clipboard,
  'Ti.Utils': Utils,
  'Ti.XML': Xml,
};

const PROXIES: Record<string, NativeClass> = {
  'Ti.Android.Activity': Activity,
  'Ti.Android.Intent': Intent,
  'Ti.Android.Menu': Menu,
  'Ti.Android.MenuItem': View,
  'Ti.Blob': Blob,
  'Ti.BlobStream': Stream,
  'Ti.Buffer': TiBuffer,
  'Ti.BufferStream': Stream,
  'Ti.Database.DB': Connection,
  'Ti.Database.ResultSet': ResultSet,
  'Ti.Filesystem.File': File,
  'Ti.Filesystem.FileStream': Stream,
  'Ti.Network.Cookie': Cookie,
  'Ti.Network.HTTPClient': HttpClient,
  'Ti.Network.Socket.TCP': Socket,
  'Ti.UI.AlertDialog': Dialog,
  'Ti.UI.Android.DrawerLayout': DrawerLayout,
  'Ti.UI.Android.ProgressIndicator': ProgressIndicator,
  'Ti.UI.Android.SearchView': TextInput,
  'Ti.UI.Animation': Native,
  'Ti.UI.AttributedString': AttributedString,
  'Ti.UI.ButtonBar': Bar,
  'Ti.UI.Color': Color,
  'Ti.UI.EmailDialog': EmailDialog,
  'Ti.UI.ImageView': ImageView,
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
  'Ti.UI.RefreshControl': RefreshControl,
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
  'Ti.UI.WebView': WebView,
  'Ti.UI.Window': Window,
  'Ti.UI.iOS.Matrix3D': Matrix,
  'Ti.UI.iOS.NavigationWindow': NavigationWindow,
  'Ti.UI.iOS.SplitWindow': SplitWindow,
  'Ti.UI.iOS.TabbedBar': Bar,
  'Ti.UI.iPad.Popover': Dialog,
  'Ti.UI.iPad.SplitWindow': SplitWindow,
};

export const moduleClassOf = (apiName: string): NativeClass => MODULES[apiName] ?? Module;

export function proxyClassOf(apiName: string, catalog: Catalog): NativeClass {
  if (PROXIES[apiName]) return PROXIES[apiName];
  const members = catalog.membersOf(apiName);
  if (!members) return NAMED_LIKE_A_WINDOW.test(apiName) ? ModuleWindow : StandIn;
  return apiName.startsWith('Ti.UI.') || members.has('add') ? View : Native;
}
